"""The formats that hold a network as such. Each reader turns a text into a `NetworkDraft`."""
