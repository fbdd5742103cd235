"""The network formats that are read line by line."""
