"""One description of a document, written as HTML, PDF or Word."""
