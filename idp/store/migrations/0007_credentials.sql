-- API keys and personal access tokens.
CREATE TABLE api_keys (
    id text PRIMARY KEY,
    kind text NOT NULL CHECK (kind IN ('workspace', 'personal')),
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    workspace_id text REFERENCES workspaces ON DELETE CASCADE CHECK (workspace_id IS NOT NULL OR kind = 'personal'),
    name text NOT NULL,
    hash bytea NOT NULL UNIQUE,
    hint text NOT NULL,
    scopes text[] NOT NULL,
    audiences text[] NOT NULL,
    -- How its maker had signed in.
    amr text[] NOT NULL,
    created_at timestamptz NOT NULL,
    expires_at timestamptz,
    last_used_at timestamptz,
    revoked_at timestamptz,
    replaced_by text
);
CREATE INDEX ON api_keys (user_id, id);
CREATE INDEX ON api_keys (workspace_id, id);
CALL isolate_by_workspace('api_keys');

CREATE TABLE devices (
    id text PRIMARY KEY,
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    workspace_id text REFERENCES workspaces ON DELETE CASCADE,
    name text NOT NULL,
    -- PEM.
    public_key text NOT NULL,
    fingerprint text NOT NULL,
    trusted boolean NOT NULL,
    created_at timestamptz NOT NULL,
    last_seen_at timestamptz NOT NULL,
    -- When its newest offline certificate expires.
    bound_until timestamptz,
    revoked_at timestamptz
);
CREATE UNIQUE INDEX devices_in_use ON devices (user_id, workspace_id, fingerprint) NULLS NOT DISTINCT
WHERE revoked_at IS NULL;
CREATE INDEX ON devices (user_id, id);
CREATE INDEX ON devices (workspace_id, id);
CALL isolate_by_workspace('devices');

CREATE TABLE device_sessions (
    session_id text NOT NULL REFERENCES sessions ON DELETE CASCADE,
    device_id text NOT NULL REFERENCES devices ON DELETE CASCADE,
    PRIMARY KEY (session_id)
);
CREATE INDEX ON device_sessions (device_id);

CREATE TABLE device_authorities (
    generation integer PRIMARY KEY,
    certificate text NOT NULL,
    sealed_private_key bytea NOT NULL,
    expires_at timestamptz NOT NULL
);

CREATE TABLE device_certificates (
    serial bytea PRIMARY KEY,
    generation integer NOT NULL REFERENCES device_authorities,
    -- A certificate outlives a deleted device, to be listed as revoked.
    device_id text REFERENCES devices ON DELETE SET NULL,
    issued_at timestamptz NOT NULL,
    expires_at timestamptz NOT NULL,
    revoked_at timestamptz
);
CREATE INDEX ON device_certificates (device_id);
CREATE INDEX ON device_certificates (expires_at);
