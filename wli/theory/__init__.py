"""The paper's guarantees as numbers, and a certificate that decides one instance."""
