"""GraphML and GEXF: their readers, the XML parser that they share, and their writers."""
