-- Writers take turns by locking this table. Anybody can take an advisory lock, but only the owner's role can lock a
-- table in this mode, and nothing that a reader does conflicts with it.
CREATE TABLE tuos.turn ();

CREATE OR REPLACE FUNCTION tuos.note_head() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    LOCK TABLE tuos.turn IN SHARE UPDATE EXCLUSIVE MODE;
    PERFORM set_config('tuos.head', (SELECT coalesce(max(position), 0) FROM tuos.events)::text, true);
    RETURN NULL;
END $$;

-- So that an auditor can still dump the database.
DO $$
BEGIN
    IF to_regrole('tuos_auditor') IS NOT NULL THEN
        GRANT SELECT ON tuos.turn TO tuos_auditor;
    END IF;
END $$;
