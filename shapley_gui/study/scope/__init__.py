"""What is done with queries: finding, setting the scope, and splitting into periods."""
