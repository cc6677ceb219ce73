"""Tables: their elements, table_, and the stubs of table bases."""
