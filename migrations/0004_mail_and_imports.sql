-- Mailings, certificates and the bank's entries come by the thousand, and most commands read none of them. These two
-- indexes hold what a command reads before the snapshot's position, and after it.
DROP INDEX tuos.events_sparse;
CREATE INDEX events_sparse ON tuos.events (position)
    WHERE trading_day IS NULL AND type <> 'statement' AND type <> 'standing-offer' AND type <> 'mailing'
        AND type <> 'certificate' AND type <> 'bank-entry' AND type <> 'bank-match'
        AND type <> 'payment' AND type <> 'payout' AND type <> 'other-charge';
CREATE INDEX events_books ON tuos.events (position)
    WHERE trading_day IS NULL AND type <> 'statement' AND type <> 'standing-offer' AND type <> 'mailing'
        AND type <> 'certificate' AND type <> 'bank-entry' AND type <> 'bank-match';

CREATE INDEX events_bank ON tuos.events (position) WHERE type IN ('bank-statement', 'bank-entry', 'bank-match');
CREATE INDEX events_by_subject ON tuos.events (subject) WHERE type IN ('mailing', 'attachment', 'certificate');
CREATE INDEX events_certificates ON tuos.events (left(split_part(body, '"period":"', 2), 7)) WHERE type = 'certificate';

-- Who imported or uploaded what.
CREATE INDEX events_imports ON tuos.events (position) INCLUDE (actor) WHERE position = batch AND source_name <> '';
