-- Suspended by a command or an event, which applying its resource again does not undo.
ALTER TABLE workspaces ADD COLUMN on_hold boolean NOT NULL DEFAULT false;
CREATE INDEX ON authorizations (workspace_id);
CREATE INDEX ON sessions (confined_to) WHERE confined_to IS NOT NULL;

CREATE TABLE agencies (
    id text PRIMARY KEY,
    name text NOT NULL,
    created_at timestamptz NOT NULL
);

CREATE TABLE agency_members (
    agency_id text NOT NULL REFERENCES agencies ON DELETE CASCADE,
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    role text NOT NULL CHECK (role IN ('admin', 'accountant')),
    created_at timestamptz NOT NULL,
    PRIMARY KEY (agency_id, user_id)
);
CREATE INDEX ON agency_members (user_id);

CREATE TABLE grants (
    id text PRIMARY KEY,
    agency_id text NOT NULL REFERENCES agencies ON DELETE CASCADE,
    workspace_id text NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    -- What the workspace approved, and what the agency asks for beyond that.
    scope text CHECK (scope IN ('read', 'manage')),
    requested_scope text CHECK (requested_scope IN ('read', 'manage')),
    created_at timestamptz NOT NULL,
    UNIQUE (agency_id, workspace_id),
    CHECK (coalesce(scope, requested_scope) IS NOT NULL)
);
CREATE INDEX ON grants (workspace_id);
CALL isolate_by_workspace('grants');

-- An offer to join a workspace or an agency. Unlike a row of invited_members, it does nothing until it is accepted.
CREATE TABLE member_invitations (
    id text PRIMARY KEY,
    workspace_id text REFERENCES workspaces ON DELETE CASCADE,
    agency_id text REFERENCES agencies ON DELETE CASCADE,
    group_id text NOT NULL GENERATED ALWAYS AS (coalesce(workspace_id, agency_id)) STORED,
    email text NOT NULL,
    role text NOT NULL CHECK (role IN ('owner', 'admin', 'member', 'accountant')),
    invited_by text NOT NULL,
    expires_at timestamptz NOT NULL,
    UNIQUE (group_id, email),
    CHECK ((workspace_id IS NULL) <> (agency_id IS NULL))
);
CREATE INDEX ON member_invitations (email);
CALL isolate_by_workspace('member_invitations');

-- An invitation must not bring back the rights of someone who lost them, or of their accomplice, whether the API, Git
-- or SCIM took them. Arguments: the column with the group's id, and the role that may invite to any role.
CREATE FUNCTION withdraw_invitations() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
DECLARE
    member jsonb := coalesce(to_jsonb(NEW), to_jsonb(OLD));
BEGIN
    IF NEW.role IS DISTINCT FROM OLD.role THEN
        DELETE FROM member_invitations
        WHERE group_id = member ->> TG_ARGV[0]
          AND (invited_by = member ->> 'user_id' AND NEW.role IS DISTINCT FROM TG_ARGV[1]
               OR email = (SELECT email FROM users WHERE id = member ->> 'user_id'));
    END IF;
    RETURN NULL;
END $$;
REVOKE EXECUTE ON FUNCTION withdraw_invitations FROM PUBLIC;

CREATE TRIGGER withdraw_invitations AFTER INSERT OR UPDATE OR DELETE ON members
FOR EACH ROW EXECUTE FUNCTION withdraw_invitations('workspace_id', 'owner');
CREATE TRIGGER withdraw_invitations AFTER INSERT OR UPDATE OR DELETE ON agency_members
FOR EACH ROW EXECUTE FUNCTION withdraw_invitations('agency_id', 'admin');

-- One row for each place: a member's own role comes before any grant, and `manage` before `read`.
-- Every request reads this. LIMIT holds the planner to index lookups, where it would scan all workspaces.
CREATE OR REPLACE VIEW memberships WITH (security_invoker) AS
SELECT way.user_id, 'workspace' AS kind, w.id, w.name, way.role, way.groups, w.settings, way.created_at
FROM (
    SELECT DISTINCT ON (user_id, workspace_id) * FROM (
        SELECT user_id, workspace_id, role, groups, created_at, 0 AS rank FROM members
        UNION ALL
        SELECT m.user_id, g.workspace_id, 'agency_' || g.scope, '{}'::text[], g.created_at,
               CASE g.scope WHEN 'manage' THEN 1 ELSE 2 END
        FROM agency_members m JOIN grants g USING (agency_id) WHERE g.scope IS NOT NULL
    ) ways ORDER BY user_id, workspace_id, rank
) way, LATERAL (SELECT * FROM workspaces WHERE id = way.workspace_id LIMIT 1) w
WHERE w.status = 'active'
UNION ALL
SELECT m.user_id, 'agency', a.id, a.name, m.role, '{}'::text[], '{}'::jsonb, m.created_at
FROM agency_members m, LATERAL (SELECT * FROM agencies WHERE id = m.agency_id LIMIT 1) a;

CREATE TABLE assignment_history (
    position bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    workspace_id text NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    assignment_id text NOT NULL,
    node_id text NOT NULL,
    module_code text NOT NULL,
    change text NOT NULL,
    -- As they were after the change.
    terms jsonb NOT NULL,
    actor text NOT NULL,
    changed_at timestamptz NOT NULL
);
CREATE INDEX ON assignment_history (workspace_id, position);
CALL isolate_by_workspace('assignment_history');

-- History goes only with its workspace, in a purge.
CREATE FUNCTION keep_history() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'DELETE' THEN
        IF NOT EXISTS (SELECT FROM workspaces WHERE id = OLD.workspace_id) THEN
            RETURN OLD;
        END IF;
    END IF;
    RAISE EXCEPTION 'licence history is append-only';
END $$;
CREATE TRIGGER keep_rows BEFORE UPDATE OR DELETE ON assignment_history FOR EACH ROW EXECUTE FUNCTION keep_history();
CREATE TRIGGER keep_table BEFORE TRUNCATE ON assignment_history EXECUTE FUNCTION keep_history();

CREATE TABLE seats (
    assignment_id text NOT NULL REFERENCES assignments ON DELETE CASCADE,
    user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
    workspace_id text NOT NULL,
    claimed_at timestamptz NOT NULL,
    PRIMARY KEY (assignment_id, user_id),
    -- Whoever leaves the workspace, in whatever way, frees their seats.
    FOREIGN KEY (workspace_id, user_id) REFERENCES members ON DELETE CASCADE
);
CREATE INDEX ON seats (user_id, workspace_id);
CALL isolate_by_workspace('seats');
CALL announce_changes('seats', 'seats', 'user_id');

CREATE TABLE usage_totals (
    assignment_id text NOT NULL REFERENCES assignments ON DELETE CASCADE,
    metric text NOT NULL,
    workspace_id text NOT NULL,
    used bigint NOT NULL,
    PRIMARY KEY (assignment_id, metric)
);
CALL isolate_by_workspace('usage_totals');

-- Reports already counted, so that a retry counts nothing.
CREATE TABLE usage_reports (
    workspace_id text NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    idempotency_key text NOT NULL,
    report jsonb NOT NULL,
    reported_at timestamptz NOT NULL,
    PRIMARY KEY (workspace_id, idempotency_key)
);
CREATE INDEX ON usage_reports (reported_at);
CALL isolate_by_workspace('usage_reports');

-- Every limit of an assignment in force, with how much of it is used.
CREATE VIEW meters WITH (security_invoker) AS
SELECT a.id AS assignment_id, a.owner, a.module_code, 'seats' AS name, (a.limits ->> 'seats')::bigint AS allowed,
       (SELECT count(*) FROM seats WHERE assignment_id = a.id) AS used, true AS counts_seats
FROM assignments a WHERE a.withdrawn_at IS NULL AND jsonb_typeof(a.limits -> 'seats') = 'number'
UNION ALL
SELECT a.id, a.owner, a.module_code, t.metric, (a.limits -> 'usage' ->> t.metric)::bigint, t.used, false
FROM assignments a JOIN usage_totals t ON t.assignment_id = a.id
WHERE a.withdrawn_at IS NULL AND jsonb_typeof(a.limits -> 'usage' -> t.metric) = 'number';
