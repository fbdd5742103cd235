"""The tabs Over time, How sure and Break up, with their plots."""
