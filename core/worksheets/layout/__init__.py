"""A method's declaration, with one sheet's readings and answer, arranged for the entry page, review and the PDF."""
