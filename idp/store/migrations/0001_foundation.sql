-- Conventions:
--   `owner`         the resource that declared the row, as Kind/namespace/name; null when none did
--   `sealed_*`      bytea sealed under the master key; a change of key finds these columns by name
--   `workspace_id`  puts the table under row-level security, through isolate_by_workspace

-- A connection sees the workspace that `keystead.workspace` names, all of them with '*', and by default none.
CREATE PROCEDURE isolate_by_workspace(target regclass, id_column name DEFAULT 'workspace_id') LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY', target);
    EXECUTE format(
        'CREATE POLICY workspace_isolation ON %s USING (current_setting(%L, true) IN (%L, %I))',
        target, 'keystead.workspace', '*', id_column);
END $$;

-- Tells every process that `topic:key` changed. Arguments: the topic, and the column that holds the key, if any.
CREATE FUNCTION announce_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('keystead_changes', TG_ARGV[0] || ':' || coalesce(changed ->> TG_ARGV[1], ''))
    FROM unnest(ARRAY[to_jsonb(OLD), to_jsonb(NEW)]) AS changed
    WHERE changed IS NOT NULL;
    RETURN NULL;
END $$;

CREATE PROCEDURE announce_changes(target regclass, topic text, key_column name DEFAULT '') LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format(
        'CREATE TRIGGER announce AFTER INSERT OR UPDATE OR DELETE ON %s
         FOR EACH ROW EXECUTE FUNCTION announce_change(%L, %L)',
        target, topic, key_column);
END $$;

CREATE TABLE vault (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    sealed_hash_key bytea NOT NULL
);
CALL announce_changes('vault', 'vault');

-- The outbox, and the audit log.
CREATE TABLE events (
    position bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    id text NOT NULL,
    name text NOT NULL,
    subject text NOT NULL,
    workspace_id text,
    actor text NOT NULL,
    ip text,
    request_id text,
    data jsonb NOT NULL,
    occurred_at timestamptz NOT NULL,
    published_at timestamptz
);
CALL isolate_by_workspace('events');

CREATE TABLE signing_keys (
    kid text PRIMARY KEY,
    algorithm text NOT NULL,
    public_key jsonb NOT NULL,
    sealed_private_key bytea NOT NULL,
    published_at timestamptz NOT NULL,
    signs_from timestamptz,
    signs_until timestamptz,
    expires_at timestamptz,
    publish_ahead_seconds bigint NOT NULL,
    lineage_started_at timestamptz NOT NULL,
    owner text
);
CALL announce_changes('signing_keys', 'keys');

CREATE TABLE users (
    id text PRIMARY KEY,
    email text NOT NULL UNIQUE,
    email_verified_at timestamptz,
    name text NOT NULL,
    first_surname text,
    second_surname text,
    locale text,
    phone_number text,
    phone_verified_at timestamptz,
    address text,
    role text NOT NULL CHECK (role IN ('admin', 'user')),
    status text NOT NULL CHECK (status IN ('created', 'awaiting_password', 'active', 'suspended', 'deleted')),
    last_workspace_id text,
    created_at timestamptz NOT NULL,
    updated_at timestamptz NOT NULL
);

-- Apart from `users`, so that a database role can be given one without the other.
CREATE TABLE passwords (
    user_id text PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    hash text NOT NULL,
    changed_at timestamptz NOT NULL
);

CREATE TABLE workspaces (
    id text PRIMARY KEY,
    name text NOT NULL,
    status text NOT NULL CHECK (status IN ('active', 'suspended', 'terminated')),
    settings jsonb NOT NULL DEFAULT '{}',
    owner text,
    created_at timestamptz NOT NULL
);
CALL isolate_by_workspace('workspaces', 'id');
CALL announce_changes('workspaces', 'workspaces', 'id');

CREATE TABLE workspace_domains (
    domain text PRIMARY KEY,
    workspace_id text NOT NULL REFERENCES workspaces ON DELETE CASCADE
);
CALL isolate_by_workspace('workspace_domains');
CALL announce_changes('workspace_domains', 'workspaces', 'workspace_id');

-- The root node has the workspace's id and no parent.
CREATE TABLE nodes (
    workspace_id text NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    id text NOT NULL,
    parent_id text CHECK ((parent_id IS NULL) = (id = workspace_id)),
    node_type text NOT NULL,
    PRIMARY KEY (workspace_id, id),
    FOREIGN KEY (workspace_id, parent_id) REFERENCES nodes DEFERRABLE INITIALLY DEFERRED
);
CREATE INDEX ON nodes (workspace_id, parent_id);
CALL isolate_by_workspace('nodes');
CALL announce_changes('nodes', 'workspaces', 'workspace_id');

CREATE TABLE members (
    workspace_id text NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    role text NOT NULL CHECK (role IN ('owner', 'admin', 'member')),
    -- Listed in the Workspace resource.
    declared boolean NOT NULL DEFAULT false,
    groups text[] NOT NULL DEFAULT '{}',
    created_at timestamptz NOT NULL,
    PRIMARY KEY (workspace_id, user_id)
);
CREATE INDEX ON members (user_id);
CALL isolate_by_workspace('members');

-- Becomes a member once an account has verified the address.
CREATE TABLE invited_members (
    workspace_id text NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    email text NOT NULL,
    role text NOT NULL CHECK (role IN ('owner', 'admin', 'member')),
    declared boolean NOT NULL DEFAULT false,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (workspace_id, email)
);
CREATE INDEX ON invited_members (email);
CALL isolate_by_workspace('invited_members');

CREATE TABLE modules (
    code text PRIMARY KEY,
    name text NOT NULL,
    always_on boolean NOT NULL,
    depends_on text[] NOT NULL,
    node_types text[] NOT NULL,
    owner text,
    -- The row outlives its resource, so that the code is never reused.
    retired_at timestamptz
);
CALL announce_changes('modules', 'modules');

CREATE TABLE assignments (
    id text PRIMARY KEY,
    workspace_id text NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    node_id text NOT NULL,
    module_code text NOT NULL REFERENCES modules,
    inherits boolean NOT NULL,
    state text NOT NULL CHECK (state IN ('trial', 'active', 'suspended', 'expired', 'terminated')),
    valid_from timestamptz,
    valid_until timestamptz,
    limits jsonb NOT NULL,
    owner text,
    created_at timestamptz NOT NULL,
    -- Set when its resource goes: it no longer applies, and its history stays.
    withdrawn_at timestamptz
);
CREATE UNIQUE INDEX assignments_in_force ON assignments (workspace_id, node_id, module_code) WHERE withdrawn_at IS NULL;
CALL isolate_by_workspace('assignments');
CALL announce_changes('assignments', 'workspaces', 'workspace_id');

CREATE TABLE clients (
    id text PRIMARY KEY,
    workspace_id text REFERENCES workspaces ON DELETE CASCADE,
    settings jsonb NOT NULL,
    owner text UNIQUE,
    created_at timestamptz NOT NULL
);
CALL isolate_by_workspace('clients');
CALL announce_changes('clients', 'clients', 'id');

CREATE TABLE client_secrets (
    client_id text NOT NULL REFERENCES clients ON DELETE CASCADE,
    hash bytea NOT NULL,
    created_at timestamptz NOT NULL,
    expires_at timestamptz,
    PRIMARY KEY (client_id, hash)
);
CALL announce_changes('client_secrets', 'clients', 'client_id');

-- Whose ServiceAccount tokens may authenticate a client. The operator keeps this current.
CREATE TABLE cluster_issuers (
    issuer text PRIMARY KEY,
    jwks jsonb NOT NULL
);
CALL announce_changes('cluster_issuers', 'cluster_issuers');

CREATE TABLE providers (
    id text PRIMARY KEY,
    workspace_id text REFERENCES workspaces ON DELETE CASCADE,
    enabled boolean NOT NULL,
    settings jsonb NOT NULL,
    sealed_client_secret bytea,
    owner text,
    created_at timestamptz NOT NULL
);
CALL isolate_by_workspace('providers');
CALL announce_changes('providers', 'providers');

CREATE TABLE sessions (
    id text PRIMARY KEY,
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    cookie_hash bytea NOT NULL UNIQUE,
    amr text[] NOT NULL,
    authenticated_at timestamptz NOT NULL,
    confined_to text,
    ip text,
    user_agent text,
    created_at timestamptz NOT NULL,
    last_seen_at timestamptz NOT NULL,
    expires_at timestamptz NOT NULL,
    ended_at timestamptz
);
CREATE INDEX ON sessions (user_id);

-- Everywhere that a user can act.
CREATE VIEW memberships WITH (security_invoker) AS
SELECT m.user_id, 'workspace' AS kind, w.id, w.name, m.role, m.groups, w.settings, m.created_at
FROM members m JOIN workspaces w ON w.id = m.workspace_id
WHERE w.status = 'active';

-- A session with its user and their memberships: all that a request needs to know, in one round trip.
CREATE VIEW principals WITH (security_invoker) AS
SELECT s.id AS session_id, s.cookie_hash, json_build_object(
    'session', s,
    'user', u,
    'memberships', ARRAY(SELECT m FROM memberships m WHERE m.user_id = u.id ORDER BY m.created_at, m.id)
) AS principal
FROM sessions s JOIN users u ON u.id = s.user_id;

-- What one client may do for one session: a chain of refresh tokens, and the access tokens issued along it.
CREATE TABLE authorizations (
    id text PRIMARY KEY,
    session_id text NOT NULL REFERENCES sessions ON DELETE CASCADE,
    -- Null for the built-in client.
    client_id text REFERENCES clients ON DELETE CASCADE,
    workspace_id text,
    agency_id text,
    node_id text,
    terms jsonb NOT NULL,
    -- Refresh tokens are derived from these two under the hash key, so none is stored.
    salt text NOT NULL,
    generation integer NOT NULL,
    rotated_at timestamptz NOT NULL,
    created_at timestamptz NOT NULL,
    revoked_at timestamptz
);
CREATE INDEX ON authorizations (session_id);
CREATE INDEX ON authorizations (client_id);
CALL isolate_by_workspace('authorizations');

-- Short-lived state that a secret unlocks once: codes, pushed requests, upstream logins, ids already seen.
CREATE TABLE tickets (
    hash bytea PRIMARY KEY,
    data jsonb NOT NULL,
    expires_at timestamptz NOT NULL,
    spent_at timestamptz
);
CREATE INDEX ON tickets (expires_at);

CREATE TABLE consents (
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    client_id text NOT NULL REFERENCES clients ON DELETE CASCADE,
    -- Empty for the user's own. What a workspace's provider agrees to in their name counts only for its sessions.
    confined_to text NOT NULL DEFAULT '',
    scopes text[] NOT NULL,
    granted_at timestamptz NOT NULL,
    PRIMARY KEY (user_id, client_id, confined_to)
);
CREATE INDEX ON consents (client_id);

-- The outbox of back-channel logout.
CREATE TABLE logout_notices (
    session_id text NOT NULL,
    client_id text NOT NULL REFERENCES clients ON DELETE CASCADE,
    user_id text NOT NULL,
    attempts integer NOT NULL DEFAULT 0,
    due_at timestamptz NOT NULL,
    PRIMARY KEY (session_id, client_id)
);
CREATE INDEX ON logout_notices (due_at);

-- Attempts within a window, for limits that hold across replicas.
CREATE TABLE counters (
    key bytea PRIMARY KEY,
    count integer NOT NULL,
    resets_at timestamptz NOT NULL
);
