"""Test the audit: change each physical parameter in a copy of the source, and see what notices."""
