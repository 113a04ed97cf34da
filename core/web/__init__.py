"""What all pages and routes share: forms, filters, lists, downloads and middleware."""
