"""A second, exact model of settlement that shares no code with the engine. It works out the scenarios' figures."""
