"""Tables as people save them: bytes -> Grid of cells -> Table of columns -> measurements."""
