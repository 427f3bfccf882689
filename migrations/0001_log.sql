-- The log. docs/log-format.md describes every column and how the hashes are made.

CREATE TABLE tuos.events (
    position      bigint      PRIMARY KEY CHECK (position > 0),
    batch         bigint      NOT NULL,
    type          text        COLLATE "C" NOT NULL,
    version       integer     NOT NULL,
    key           text        COLLATE "C" NOT NULL,
    subject       text        COLLATE "C" NOT NULL,
    trading_day   date,
    business_time timestamptz NOT NULL,
    recorded_time timestamptz NOT NULL,
    actor         text        NOT NULL,
    reason        text        NOT NULL,
    source_name   text        NOT NULL,
    source_sha256 bytea       NOT NULL,
    body          text        NOT NULL,
    block         bytea       NOT NULL,
    leaf_hash     bytea       NOT NULL,
    subtree_hash  bytea       NOT NULL
) WITH (toast_tuple_target = 8160);

-- Blocks are packed already. Compressing them again would cost time and save nothing.
ALTER TABLE tuos.events ALTER COLUMN block SET STORAGE EXTERNAL;

CREATE UNIQUE INDEX events_by_key ON tuos.events (key) WHERE key <> '';
CREATE INDEX events_by_day ON tuos.events (trading_day, position) WHERE trading_day IS NOT NULL;
CREATE INDEX events_undated ON tuos.events (position) WHERE trading_day IS NULL AND type <> 'statement';

CREATE FUNCTION tuos.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'tuos.% is append-only: % is refused', TG_TABLE_NAME, TG_OP
        USING ERRCODE = 'insufficient_privilege', HINT = 'Record a correction as a later event.';
END $$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON tuos.events
    FOR EACH STATEMENT EXECUTE FUNCTION tuos.refuse_change();
ALTER TABLE tuos.events ENABLE ALWAYS TRIGGER append_only;

-- Every statement that inserts takes the writer's lock and must leave no gap after the head it found.
CREATE FUNCTION tuos.note_head() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(1953853299, 1);
    PERFORM set_config('tuos.head', (SELECT coalesce(max(position), 0) FROM tuos.events)::text, true);
    RETURN NULL;
END $$;

CREATE FUNCTION tuos.refuse_gap() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    head bigint := current_setting('tuos.head');
BEGIN
    IF (SELECT count(*) <> coalesce(max(position), head) - head FROM tuos.events WHERE position > head) THEN
        RAISE EXCEPTION 'positions in tuos.events must follow % without a gap', head USING ERRCODE = 'check_violation';
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER note_head BEFORE INSERT ON tuos.events FOR EACH STATEMENT EXECUTE FUNCTION tuos.note_head();
CREATE TRIGGER gapless AFTER INSERT ON tuos.events FOR EACH STATEMENT EXECUTE FUNCTION tuos.refuse_gap();

REVOKE ALL ON tuos.events FROM PUBLIC;
REVOKE UPDATE, DELETE, TRUNCATE ON tuos.events FROM CURRENT_USER;

-- The read-only role. An owner that may not create roles goes without it; docs/audit.md says how to add it later.
DO $$
BEGIN
    BEGIN
        CREATE ROLE tuos_auditor NOLOGIN;
    EXCEPTION WHEN duplicate_object OR unique_violation OR insufficient_privilege THEN
        NULL;
    END;
    IF to_regrole('tuos_auditor') IS NOT NULL THEN
        GRANT USAGE ON SCHEMA tuos TO tuos_auditor;
        GRANT SELECT ON tuos.events, tuos.migrations TO tuos_auditor;
    END IF;
END $$;
