"""The bundled sample tables; see README.md here for their sources."""
