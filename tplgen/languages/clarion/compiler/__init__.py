"""Template nodes to Python code objects, by way of syntax trees: template text is never Python source."""
