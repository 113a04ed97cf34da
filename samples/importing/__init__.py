"""Reading lists of samples. Only `storing` needs Django."""
