tuos_folder(tools/io/system USES domain LIBRARIES deflate zip)
tuos_folder(tools/io/system/superseded USES tools/io/system LIBRARIES archive)
tuos_folder(tools/io/readers USES tools/io/system LIBRARIES archive expat)
tuos_folder(tools/io/documents USES billing/statements events tools/io/system
  HIDES tools/io/system/superseded LIBRARIES hpdf)
tuos_folder(tools/io/cluster USES events tools/io/system)
tuos_folder(tools/io/stated USES billing/comparison tools/io/documents tools/io/readers)
tuos_folder(tools/dispatch USES projections tools/io/system LIBRARIES Clp)

tuos_embed(tuos_tools_io_documents document_styles tools/io/documents/*.css)
