"""Tables, figures and the page. Knows no solver."""
