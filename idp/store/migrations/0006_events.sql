-- Set once the event is queued for every sink. Marking each row, unlike a cursor over `position`, misses no
-- transaction that commits late.
ALTER TABLE events RENAME published_at TO dispatched_at;
CREATE INDEX events_undispatched ON events (position) WHERE dispatched_at IS NULL;
CREATE INDEX events_by_workspace ON events (workspace_id, position) WHERE workspace_id IS NOT NULL;
CREATE INDEX events_by_subject ON events (subject, position);
CREATE INDEX events_by_actor ON events (actor, position);
CREATE INDEX events_by_time ON events (occurred_at);

-- Where events go. Kept here, so that a replica whose settings lack a sink still queues for it.
CREATE TABLE sinks (
    name text PRIMARY KEY,
    configured_at timestamptz NOT NULL,
    -- The one replica that is sending.
    holder text,
    held_until timestamptz,
    -- The stream's last sequence before a batch whose fate is not known yet.
    sent_after bigint
);

-- The outbox: what each sink has yet to acknowledge.
CREATE TABLE deliveries (
    sink text NOT NULL REFERENCES sinks ON DELETE CASCADE,
    position bigint NOT NULL REFERENCES events ON DELETE CASCADE,
    subject text NOT NULL,
    attempts integer NOT NULL DEFAULT 0,
    retry_at timestamptz,
    PRIMARY KEY (sink, position)
);
CREATE INDEX ON deliveries (position);
CREATE INDEX ON deliveries (sink, subject, position) WHERE retry_at IS NOT NULL;

-- Incoming events that were acted on.
CREATE TABLE inbox (
    source text NOT NULL,
    event_id text NOT NULL,
    -- The workspace whose status the event set, with the times that put such events in order.
    status_of text,
    happened_at timestamptz NOT NULL,
    published_at timestamptz NOT NULL,
    received_at timestamptz NOT NULL,
    PRIMARY KEY (source, event_id)
);
CREATE INDEX ON inbox (status_of, happened_at) WHERE status_of IS NOT NULL;
CREATE INDEX ON inbox (received_at);

-- Incoming messages that were set aside. Their bodies may hold personal data, and stay in the stream.
CREATE TABLE inbox_rejects (
    position bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    stream text NOT NULL,
    sequence bigint NOT NULL,
    published_at timestamptz NOT NULL,
    subject text NOT NULL,
    event_id text,
    reason text NOT NULL,
    received_at timestamptz NOT NULL,
    UNIQUE (stream, sequence, published_at)
);
