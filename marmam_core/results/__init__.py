"""One request and one result for each model. Pages, documents and commands only draw a result."""
