ALTER TABLE users
    ADD tax_id text,
    -- The address is in one of the platform's own domains.
    ADD internal boolean NOT NULL DEFAULT false,
    -- Set until an administrator lets the user in.
    ADD waitlisted_at timestamptz,
    -- Only the id is left.
    ADD erased_at timestamptz;
CREATE INDEX ON users (id) WHERE waitlisted_at IS NOT NULL;

-- Mailed links. A new one replaces the user's last of the same purpose.
CREATE TABLE links (
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    purpose text NOT NULL,
    hash bytea NOT NULL UNIQUE,
    return_to text,
    -- Of a verification: the browser in which the password was chosen.
    browser text,
    new_email text,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (user_id, purpose)
);
CREATE INDEX ON links (expires_at);

-- Invited users whose link has yet to be made, which takes the master key.
CREATE TABLE due_invitations (
    user_id text PRIMARY KEY REFERENCES users ON DELETE CASCADE
);

CREATE TABLE mail_queue (
    id text PRIMARY KEY,
    kind text NOT NULL,
    user_id text REFERENCES users ON DELETE CASCADE,
    sealed_message bytea NOT NULL,
    attempts integer NOT NULL DEFAULT 0,
    due_at timestamptz NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX ON mail_queue (due_at);

CREATE TABLE factors (
    id text PRIMARY KEY,
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    kind text NOT NULL CHECK (kind IN ('passkey', 'totp', 'sms')),
    label text NOT NULL,
    -- The seed, the phone number, or the passkey's public part.
    sealed_secret bytea NOT NULL,
    credential_id bytea UNIQUE,
    -- The last TOTP step or signature count that was accepted: none counts twice.
    counter bigint NOT NULL,
    created_at timestamptz NOT NULL,
    last_used_at timestamptz
);
CREATE INDEX ON factors (user_id);
CREATE UNIQUE INDEX ON factors (user_id, kind) WHERE kind <> 'passkey';

CREATE TABLE recovery_codes (
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    hash bytea NOT NULL,
    PRIMARY KEY (user_id, hash)
);

-- Sign-ins that have passed the first factor and wait for the second.
CREATE TABLE pending_sign_ins (
    hash bytea PRIMARY KEY,
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    -- The session that is stepping up, if any.
    session_id text REFERENCES sessions ON DELETE CASCADE,
    amr text[] NOT NULL,
    confined_to text,
    -- A text message will not do.
    needs_strong_factor boolean NOT NULL,
    sms_code_hash bytea,
    expires_at timestamptz NOT NULL
);
CREATE INDEX ON pending_sign_ins (user_id);
CREATE INDEX ON pending_sign_ins (session_id);

-- Runs of wrong passwords and codes. The key is a keyed hash, so an address without an account locks like any other.
CREATE TABLE failures (
    key bytea PRIMARY KEY,
    count integer NOT NULL,
    last_at timestamptz NOT NULL
);

-- Keyed hashes of the browsers and networks that a user has signed in from.
CREATE TABLE familiar_origins (
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    hash bytea NOT NULL,
    seen_at timestamptz NOT NULL,
    PRIMARY KEY (user_id, hash)
);

CREATE TABLE legal_acceptances (
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    document text NOT NULL,
    version text NOT NULL,
    accepted_at timestamptz NOT NULL,
    PRIMARY KEY (user_id, document, version)
);

ALTER TABLE invited_members ADD mailed boolean NOT NULL DEFAULT false;
CREATE INDEX ON invited_members (created_at) WHERE NOT mailed;
-- The expiry that the invitation had when it was mailed: a renewed one is mailed again.
ALTER TABLE member_invitations ADD mailed_for timestamptz;
CREATE INDEX ON member_invitations (id) WHERE mailed_for IS DISTINCT FROM expires_at;
