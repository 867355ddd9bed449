"""One content model, with PDF, DOCX and XLSX writers."""
