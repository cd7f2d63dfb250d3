-- A frozen session is refused like an ended one, but can be let go on.
ALTER TABLE sessions ADD frozen_at timestamptz;
CREATE INDEX sessions_by_age ON sessions (created_at, id) WHERE ended_at IS NULL;

-- Byte order, so that one index serves both a prefix and a page.
CREATE INDEX users_by_email ON users (email COLLATE "C");
CREATE INDEX users_by_status ON users (status, email COLLATE "C") WHERE status <> 'active';
CREATE INDEX users_who_are_admins ON users (email COLLATE "C") WHERE role = 'admin';
CREATE INDEX users_by_name ON users (lower(name) COLLATE "C");

-- What admins chose at run time. Configuration overrides it.
CREATE TABLE settings (
    name text PRIMARY KEY,
    value text NOT NULL
);
CALL announce_changes('settings', 'settings');

-- The latest "Rotate now" for each algorithm. The operator notes in key_rings which one it has seen.
CREATE TABLE rotation_requests (
    algorithm text PRIMARY KEY,
    requested_at timestamptz NOT NULL
);
CALL announce_changes('rotation_requests', 'keys');

-- Apart from `clients`, where every write would reload each replica's copy and wake the operator.
CREATE TABLE client_uses (
    client_id text PRIMARY KEY REFERENCES clients ON DELETE CASCADE,
    last_used_at timestamptz NOT NULL
);

CREATE INDEX identities_by_last_login ON identities (provider_id, last_login_at);
CREATE INDEX assignments_by_end ON assignments (valid_until) WHERE withdrawn_at IS NULL;
CREATE INDEX events_of_sign_ins ON events (occurred_at) INCLUDE (name)
WHERE name IN ('user.logged_in', 'user.login_failed', 'user.mfa_challenge_failed');
