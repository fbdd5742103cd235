"""The network formats that nest in brackets, wherever their lines break: DOT and GML."""
