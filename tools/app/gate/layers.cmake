tuos_folder(tools/app/gate USES projections tools/io/cluster tools/io/documents)
