"""Networks in JSON, and the JSON parser that keeps line numbers."""
