"""The FORM packages that come with formc. This folder is the last on every search path."""
