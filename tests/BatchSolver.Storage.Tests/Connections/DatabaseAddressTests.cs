using Npgsql;

namespace BatchSolver.Storage.Tests;

public class DatabaseAddressTests
{
    [Theory]
    [InlineData("postgres://ann:secret@db/lab", "postgres://ann@db:5432/lab", "secret")]
    [InlineData(
        "POSTGRESQL://ann:se%40cret@db:6543/my%20lab?sslmode=verify-full&connect_timeout=3", "postgres://ann@db:6543/my lab", "se@cret")]
    [InlineData("postgres://ann:s@e/c#ret@[::1]:5433/lab", "postgres://ann@::1:5433/lab", "s@e/c#ret")]
    [InlineData("postgres:///lab?host=/run/postgresql&user=ann&password=secret", "postgres://ann@/run/postgresql:5432/lab", "secret")]
    [InlineData("Host=db;Username=ann;Password=secret;Database=lab", "postgres://ann@db:5432/lab", "secret")]
    [InlineData("Host=db;Username=ann;Password=se://cret;Database=lab", "postgres://ann@db:5432/lab", "se://cret")]
    public void A_server_is_understood_and_shown_without_its_password(string text, string shown, string password)
    {
        var address = DatabaseAddress.Parse(text);

        Assert.Equal(shown, address.ToString());
        Assert.Equal(password, new NpgsqlConnectionStringBuilder(address.ConnectionString).Password);
    }

    [Theory]
    [InlineData(null, "batchsolver.db")]
    [InlineData("results/a=1.db", "results/a=1.db")]
    [InlineData("Data Source=studies.sqlite", "studies.sqlite")]
    public void Anything_that_looks_like_a_path_is_a_file(string? text, string file) =>
        Assert.Equal(Path.GetFullPath(file), DatabaseAddress.Parse(text).File);

    [Theory]
    [InlineData("mysql://ann:secret@db/lab")]
    [InlineData("postgres:/ann:secret@db/lab")]
    [InlineData("ann:secret@db/lab")]
    [InlineData("postgres://ann:secret@db/lab?colour=red")]
    [InlineData("postgres://ann:secret@db:99999999999/lab")]
    [InlineData("Host=db;Password=open;secret")]
    [InlineData("Password=secret")]
    [InlineData("host=db user=ann password=secret")]
    public void A_malformed_address_is_refused_without_being_repeated(string text) =>
        Assert.DoesNotContain("secret", Assert.Throws<FormatException>(() => DatabaseAddress.Parse(text)).Message);
}
