CREATE INDEX "Customer_organisation_key" ON "Customer" USING GIN (name_key("organisation") gin_trgm_ops);
