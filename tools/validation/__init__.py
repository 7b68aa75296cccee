"""The studies behind doc/validation.md. tools/validate runs them."""
