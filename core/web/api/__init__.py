"""What all REST routes share: access, parsing, paging, errors and the OpenAPI document."""
