-- Who a user is at an upstream provider.
CREATE TABLE identities (
    provider_id text NOT NULL REFERENCES providers ON DELETE CASCADE,
    issuer text NOT NULL,
    subject text NOT NULL,
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    -- The provider's when the link was made. A provider that moves to another workspace takes no links along.
    workspace_id text REFERENCES workspaces ON DELETE CASCADE,
    email text,
    email_verified boolean NOT NULL DEFAULT false,
    groups text[] NOT NULL DEFAULT '{}',
    created_at timestamptz NOT NULL,
    last_login_at timestamptz NOT NULL,
    PRIMARY KEY (provider_id, issuer, subject)
);
CREATE INDEX ON identities (user_id);
CREATE INDEX ON identities (workspace_id, email);
CALL isolate_by_workspace('identities');

-- A user as a workspace's SCIM client describes them. It outlives their membership.
CREATE TABLE scim_users (
    workspace_id text NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    id text NOT NULL,
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    user_name text NOT NULL,
    email text,
    active boolean NOT NULL,
    attributes jsonb NOT NULL,
    created_at timestamptz NOT NULL,
    updated_at timestamptz NOT NULL,
    -- The row stays, so that a login cannot bring back someone whom the directory removed.
    deleted_at timestamptz,
    PRIMARY KEY (workspace_id, id),
    UNIQUE (user_id, workspace_id)
);
CREATE UNIQUE INDEX ON scim_users (workspace_id, lower(user_name)) WHERE deleted_at IS NULL;
CREATE INDEX ON scim_users (workspace_id, email);
CREATE INDEX ON scim_users (workspace_id, (attributes ->> 'externalId'));
CALL isolate_by_workspace('scim_users');

CREATE TABLE scim_groups (
    workspace_id text NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    id text NOT NULL,
    display_name text NOT NULL,
    attributes jsonb NOT NULL,
    created_at timestamptz NOT NULL,
    updated_at timestamptz NOT NULL,
    PRIMARY KEY (workspace_id, id)
);
CREATE UNIQUE INDEX ON scim_groups (workspace_id, lower(display_name));
CALL isolate_by_workspace('scim_groups');

CREATE TABLE scim_group_members (
    workspace_id text NOT NULL,
    group_id text NOT NULL,
    scim_user_id text NOT NULL,
    PRIMARY KEY (workspace_id, group_id, scim_user_id),
    FOREIGN KEY (workspace_id, group_id) REFERENCES scim_groups ON DELETE CASCADE,
    FOREIGN KEY (workspace_id, scim_user_id) REFERENCES scim_users ON DELETE CASCADE
);
CREATE INDEX ON scim_group_members (workspace_id, scim_user_id);
CALL isolate_by_workspace('scim_group_members');

-- The keys with which Keystead signs requests to a SAML provider and decrypts its assertions.
CREATE TABLE saml_keys (
    provider_id text NOT NULL REFERENCES providers ON DELETE CASCADE,
    certificate text NOT NULL,
    sealed_private_key bytea NOT NULL,
    signs_from timestamptz NOT NULL,
    expires_at timestamptz,
    PRIMARY KEY (provider_id, signs_from)
);

-- What the IdP found when it last contacted a provider, for the operator to report.
CREATE TABLE provider_health (
    provider_id text PRIMARY KEY REFERENCES providers ON DELETE CASCADE,
    -- Of the settings that were tried: findings about earlier ones do not count.
    fingerprint text NOT NULL,
    problem text,
    -- What only a login can show, such as a wrong client secret.
    login_problem text,
    entity_id text,
    checked_at timestamptz NOT NULL
);

-- Users whose creation in the Keycloak broker is under way, or has failed and waits for another try.
CREATE TABLE broker_handovers (
    user_id text PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    retry_at timestamptz NOT NULL
);

-- Accounts without an address that only one workspace can sign in to.
CREATE VIEW stand_in_accounts WITH (security_invoker) AS
SELECT s.workspace_id, s.user_id FROM scim_users s JOIN users u ON u.id = s.user_id
WHERE u.email = u.id || '@sso.invalid'
  AND NOT EXISTS (SELECT FROM identities i WHERE i.user_id = u.id AND i.workspace_id IS DISTINCT FROM s.workspace_id)
  AND NOT EXISTS (SELECT FROM scim_users o WHERE o.user_id = u.id AND o.workspace_id <> s.workspace_id);
