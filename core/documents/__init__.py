"""PDFs, their seals, labels, pictures, and the files that the lab stores."""
