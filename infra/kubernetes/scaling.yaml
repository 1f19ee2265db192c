apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: batchsolver-database
spec:
  secretTargetRef:
    - { parameter: connection, name: batchsolver, key: database }
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: batchsolver-worker
spec:
  scaleTargetRef: { name: batchsolver-worker }
  # One worker stays, to take submissions from the queue and to create the schema.
  minReplicaCount: 1
  maxReplicaCount: 16
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        # A worker that is stopped hands its runs back, and their solves start over. So shrink slowly.
        scaleDown:
          stabilizationWindowSeconds: 600
          policies:
            - { type: Percent, value: 50, periodSeconds: 120 }
  triggers:
    # The queue holds only a bounded window of the work, so its length says little. The database knows the backlog.
    - type: postgresql
      authenticationRef: { name: batchsolver-database }
      metadata:
        query: SELECT runs FROM backlog
        # Unfinished runs for each worker: as many as it has slots.
        targetQueryValue: "2"
