"""A second dispatch model, written from WESM Rules 3.6 and docs/dispatch.md, that `tuos clear` is compared with."""
