namespace BatchSolver.Worker.Tests;

public class BrokerAddressTests
{
    [Theory]
    [InlineData("amqp://localhost", "amqp://guest@localhost:5672/%2F", "guest")]
    [InlineData("amqp://ann:secret@broker:5673/", "amqp://ann@broker:5673/%2F", "secret")]
    [InlineData("amqps://ann:se%40cret@broker/lab?heartbeat=30", "amqps://ann@broker:5671/lab", "se@cret")]
    [InlineData(" amqp://ann:s@e/c#ret@broker/%2F ", "amqp://ann@broker:5672/%2F", "s@e/c#ret")]
    public void A_url_is_understood_and_shown_without_its_password(string url, string shown, string password)
    {
        BrokerAddress address = BrokerAddress.Parse(url)!;

        Assert.Equal(shown, address.ToString());
        Assert.Equal(password, address.Password);
    }

    [Theory]
    [InlineData("http://ann:secret@broker")]
    [InlineData("ann:secret@broker")]
    [InlineData("amqp://ann:secret@broker:99999")]
    [InlineData("amqp://ann:secret")]
    public void Anything_else_is_refused_without_being_repeated(string text) =>
        Assert.DoesNotContain("secret", Assert.Throws<FormatException>(() => BrokerAddress.Parse(text)).Message);

    [Fact]
    public void Nothing_means_no_broker() => Assert.Null(BrokerAddress.Parse(" "));
}
