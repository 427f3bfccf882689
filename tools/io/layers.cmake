tuos_folder(tools/io/system USES domain LIBRARIES archive deflate zip)
tuos_folder(tools/io/readers USES tools/io/system LIBRARIES expat)
tuos_folder(tools/io/documents USES billing/statements events tools/io/system LIBRARIES hpdf)
tuos_folder(tools/io/cluster USES events tools/io/system)
tuos_folder(tools/io/stated USES billing/comparison tools/io/documents tools/io/readers)
tuos_folder(tools/dispatch USES projections tools/io/system LIBRARIES Clp)

tuos_embed(tuos_tools_io_documents document_styles tools/io/documents/*.css)
