#!/usr/bin/env python3
"""Submits a study through RabbitMQ and waits for its end. Needs pika, BATCHSOLVER_BROKER and a running worker."""
import json
import os
import sys
import uuid

import pika

DIET = """
Minimize
 cost: 2 bread + 3 milk
Subject To
 energy: bread + milk >= 3
 protein: bread + 3 milk >= 4
End
"""

study = {
    "id": str(uuid.uuid4()),  # With an id, sending the study again is harmless.
    "name": "from-python",
    "methods": ["modified", "accelerated"],
    "problems": [
        {"generate": "tangent", "variables": [10, 20], "constraints": 200, "seeds": 5},
        {"name": "diet", "format": "lp", "text": DIET},
    ],
}

with pika.BlockingConnection(pika.URLParameters(os.environ["BATCHSOLVER_BROKER"])) as connection:
    channel = connection.channel()
    channel.confirm_delivery()

    # One private queue takes the reply and the events. It is bound first, so that a quick study's end is not missed.
    inbox = channel.queue_declare("", exclusive=True).method.queue
    channel.queue_bind(inbox, "batchsolver.events")

    properties = pika.BasicProperties(content_type="application/json", delivery_mode=2, reply_to=inbox)
    channel.basic_publish("batchsolver.submissions", "", json.dumps(study), properties, mandatory=True)

    for _, _, body in channel.consume(inbox, auto_ack=True):
        message = json.loads(body)
        if message.get("accepted") is False:
            sys.exit("refused: " + message["reason"])
        if message["id"] != study["id"]:
            continue
        print("{id} {state}: {total} runs, {errors} errors".format(**message))
        if message["state"] in ("finished", "cancelled"):
            break
