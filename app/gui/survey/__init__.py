"""The Survey workspace."""
