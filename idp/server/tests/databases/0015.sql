SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = on;
CREATE FUNCTION public.announce_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    PERFORM pg_notify('keystead_changes', TG_ARGV[0] || ':' || coalesce(changed ->> TG_ARGV[1], ''))
    FROM unnest(ARRAY[to_jsonb(OLD), to_jsonb(NEW)]) AS changed
    WHERE changed IS NOT NULL;
    RETURN NULL;
END $$;
CREATE PROCEDURE public.announce_changes(IN target regclass, IN topic text, IN key_column name DEFAULT ''::name)
    LANGUAGE plpgsql
    AS $$
BEGIN
    EXECUTE format(
        'CREATE TRIGGER announce AFTER INSERT OR UPDATE OR DELETE ON %s
         FOR EACH ROW EXECUTE FUNCTION announce_change(%L, %L)',
        target, topic, key_column);
END $$;
CREATE FUNCTION public.identity_fingerprint(issuer text, subject text) RETURNS bytea
    LANGUAGE sql STABLE
    RETURN sha256(convert_to((json_build_array(issuer, subject))::text, 'UTF8'::name));
CREATE PROCEDURE public.isolate_by_workspace(IN target regclass, IN id_column name DEFAULT 'workspace_id'::name)
    LANGUAGE plpgsql
    AS $$
BEGIN
    EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY', target);
    EXECUTE format(
        'CREATE POLICY workspace_isolation ON %s USING (current_setting(%L, true) IN (%L, %I))',
        target, 'keystead.workspace', '*', id_column);
END $$;
CREATE FUNCTION public.keep_history() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF TG_OP = 'DELETE' THEN
        IF NOT EXISTS (SELECT FROM workspaces WHERE id = OLD.workspace_id) THEN
            RETURN OLD;
        END IF;
    END IF;
    RAISE EXCEPTION 'licence history is append-only';
END $$;
CREATE FUNCTION public.remember_token_lifetime() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF TG_OP = 'DELETE' OR OLD.settings -> 'accessToken' IS DISTINCT FROM NEW.settings -> 'accessToken'
        OR OLD.settings -> 'grantTypes' IS DISTINCT FROM NEW.settings -> 'grantTypes' THEN
        INSERT INTO former_token_lifetimes VALUES (token_lifetime(OLD.settings), clock_timestamp())
        ON CONFLICT (seconds) DO UPDATE SET ended_at = excluded.ended_at;
    END IF;
    RETURN NULL;
END $$;
CREATE FUNCTION public.token_lifetime(settings jsonb) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    RETURN COALESCE(("substring"((settings #>> '{accessToken,lifetimeSeconds}'::text[]), '^[0-9]{1,12}$'::text))::bigint, (900)::bigint);
CREATE FUNCTION public.withdraw_invitations() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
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
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public._sqlx_migrations (
    version bigint NOT NULL,
    description text NOT NULL,
    installed_on timestamp with time zone DEFAULT now() NOT NULL,
    success boolean NOT NULL,
    checksum bytea NOT NULL,
    execution_time bigint NOT NULL
);
CREATE TABLE public.agencies (
    id text NOT NULL,
    name text NOT NULL,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.agency_members (
    agency_id text NOT NULL,
    user_id text NOT NULL,
    role text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    CONSTRAINT agency_members_role_check CHECK ((role = ANY (ARRAY['admin'::text, 'accountant'::text])))
);
CREATE TABLE public.api_keys (
    id text NOT NULL,
    kind text NOT NULL,
    user_id text NOT NULL,
    workspace_id text,
    name text NOT NULL,
    hash bytea NOT NULL,
    hint text NOT NULL,
    scopes text[] NOT NULL,
    audiences text[] NOT NULL,
    amr text[] NOT NULL,
    created_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone,
    last_used_at timestamp with time zone,
    revoked_at timestamp with time zone,
    replaced_by text,
    CONSTRAINT api_keys_check CHECK (((workspace_id IS NOT NULL) OR (kind = 'personal'::text))),
    CONSTRAINT api_keys_kind_check CHECK ((kind = ANY (ARRAY['workspace'::text, 'personal'::text])))
);
ALTER TABLE ONLY public.api_keys FORCE ROW LEVEL SECURITY;
CREATE TABLE public.assignment_history (
    "position" bigint NOT NULL,
    workspace_id text NOT NULL,
    assignment_id text NOT NULL,
    node_id text NOT NULL,
    module_code text NOT NULL,
    change text NOT NULL,
    terms jsonb NOT NULL,
    actor text NOT NULL,
    changed_at timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.assignment_history FORCE ROW LEVEL SECURITY;
ALTER TABLE public.assignment_history ALTER COLUMN "position" ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.assignment_history_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.assignments (
    id text NOT NULL,
    workspace_id text NOT NULL,
    node_id text NOT NULL,
    module_code text NOT NULL,
    inherits boolean NOT NULL,
    state text NOT NULL,
    valid_from timestamp with time zone,
    valid_until timestamp with time zone,
    limits jsonb NOT NULL,
    owner text,
    created_at timestamp with time zone NOT NULL,
    withdrawn_at timestamp with time zone,
    CONSTRAINT assignments_state_check CHECK ((state = ANY (ARRAY['trial'::text, 'active'::text, 'suspended'::text, 'expired'::text, 'terminated'::text])))
);
ALTER TABLE ONLY public.assignments FORCE ROW LEVEL SECURITY;
CREATE TABLE public.authorizations (
    id text NOT NULL,
    session_id text NOT NULL,
    client_id text,
    workspace_id text,
    agency_id text,
    node_id text,
    terms jsonb NOT NULL,
    salt text NOT NULL,
    generation integer NOT NULL,
    rotated_at timestamp with time zone NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);
ALTER TABLE ONLY public.authorizations FORCE ROW LEVEL SECURITY;
CREATE TABLE public.barred_identities (
    workspace_id text NOT NULL,
    fingerprint bytea NOT NULL
);
ALTER TABLE ONLY public.barred_identities FORCE ROW LEVEL SECURITY;
CREATE TABLE public.broker_handovers (
    user_id text NOT NULL,
    retry_at timestamp with time zone NOT NULL
);
CREATE TABLE public.broker_users (
    provider_id text NOT NULL,
    issuer text NOT NULL,
    subject text NOT NULL,
    user_id text NOT NULL,
    remove_at timestamp with time zone
);
CREATE TABLE public.client_secrets (
    client_id text NOT NULL,
    hash bytea NOT NULL,
    created_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone
);
CREATE TABLE public.client_uses (
    client_id text NOT NULL,
    last_used_at timestamp with time zone NOT NULL
);
CREATE TABLE public.clients (
    id text NOT NULL,
    workspace_id text,
    settings jsonb NOT NULL,
    owner text,
    created_at timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.clients FORCE ROW LEVEL SECURITY;
CREATE TABLE public.cluster_issuers (
    issuer text NOT NULL,
    jwks jsonb NOT NULL
);
CREATE TABLE public.consents (
    user_id text NOT NULL,
    client_id text NOT NULL,
    confined_to text DEFAULT ''::text NOT NULL,
    scopes text[] NOT NULL,
    granted_at timestamp with time zone NOT NULL
);
CREATE TABLE public.counters (
    key bytea NOT NULL,
    count integer NOT NULL,
    resets_at timestamp with time zone NOT NULL
);
CREATE TABLE public.declarations (
    owner text NOT NULL,
    kept boolean NOT NULL,
    record jsonb NOT NULL
);
CREATE TABLE public.decoy_passwords (
    user_id text NOT NULL,
    hash text NOT NULL
);
CREATE TABLE public.deliveries (
    sink text NOT NULL,
    "position" bigint NOT NULL,
    subject text NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    retry_at timestamp with time zone
);
CREATE TABLE public.device_authorities (
    generation integer NOT NULL,
    certificate text NOT NULL,
    sealed_private_key bytea NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.device_certificates (
    serial bytea NOT NULL,
    generation integer NOT NULL,
    device_id text,
    issued_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);
CREATE TABLE public.device_sessions (
    session_id text NOT NULL,
    device_id text NOT NULL
);
CREATE TABLE public.devices (
    id text NOT NULL,
    user_id text NOT NULL,
    workspace_id text,
    name text NOT NULL,
    public_key text NOT NULL,
    fingerprint text NOT NULL,
    trusted boolean NOT NULL,
    created_at timestamp with time zone NOT NULL,
    last_seen_at timestamp with time zone NOT NULL,
    bound_until timestamp with time zone,
    revoked_at timestamp with time zone
);
ALTER TABLE ONLY public.devices FORCE ROW LEVEL SECURITY;
CREATE TABLE public.due_invitations (
    user_id text NOT NULL
);
CREATE TABLE public.events (
    "position" bigint NOT NULL,
    id text NOT NULL,
    name text NOT NULL,
    subject text NOT NULL,
    workspace_id text,
    actor text NOT NULL,
    ip text,
    request_id text,
    data jsonb NOT NULL,
    occurred_at timestamp with time zone NOT NULL,
    dispatched_at timestamp with time zone
);
ALTER TABLE ONLY public.events FORCE ROW LEVEL SECURITY;
ALTER TABLE public.events ALTER COLUMN "position" ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.events_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.factors (
    id text NOT NULL,
    user_id text NOT NULL,
    kind text NOT NULL,
    label text NOT NULL,
    sealed_secret bytea NOT NULL,
    credential_id bytea,
    counter bigint NOT NULL,
    created_at timestamp with time zone NOT NULL,
    last_used_at timestamp with time zone,
    CONSTRAINT factors_kind_check CHECK ((kind = ANY (ARRAY['passkey'::text, 'totp'::text, 'sms'::text])))
);
CREATE TABLE public.failures (
    key bytea NOT NULL,
    count integer NOT NULL,
    last_at timestamp with time zone NOT NULL
);
CREATE TABLE public.familiar_origins (
    user_id text NOT NULL,
    hash bytea NOT NULL,
    seen_at timestamp with time zone NOT NULL
);
CREATE TABLE public.former_token_lifetimes (
    seconds bigint NOT NULL,
    ended_at timestamp with time zone NOT NULL
);
CREATE TABLE public.grants (
    id text NOT NULL,
    agency_id text NOT NULL,
    workspace_id text NOT NULL,
    scope text,
    requested_scope text,
    created_at timestamp with time zone NOT NULL,
    CONSTRAINT grants_check CHECK ((COALESCE(scope, requested_scope) IS NOT NULL)),
    CONSTRAINT grants_requested_scope_check CHECK ((requested_scope = ANY (ARRAY['read'::text, 'manage'::text]))),
    CONSTRAINT grants_scope_check CHECK ((scope = ANY (ARRAY['read'::text, 'manage'::text])))
);
ALTER TABLE ONLY public.grants FORCE ROW LEVEL SECURITY;
CREATE TABLE public.identities (
    provider_id text NOT NULL,
    issuer text NOT NULL,
    subject text NOT NULL,
    user_id text NOT NULL,
    workspace_id text,
    email text,
    email_verified boolean DEFAULT false NOT NULL,
    groups text[] DEFAULT '{}'::text[] NOT NULL,
    created_at timestamp with time zone NOT NULL,
    last_login_at timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.identities FORCE ROW LEVEL SECURITY;
CREATE TABLE public.inbox (
    source text NOT NULL,
    event_id text NOT NULL,
    status_of text,
    happened_at timestamp with time zone NOT NULL,
    published_at timestamp with time zone NOT NULL,
    received_at timestamp with time zone NOT NULL
);
CREATE TABLE public.inbox_rejects (
    "position" bigint NOT NULL,
    stream text NOT NULL,
    sequence bigint NOT NULL,
    published_at timestamp with time zone NOT NULL,
    subject text NOT NULL,
    event_id text,
    reason text NOT NULL,
    received_at timestamp with time zone NOT NULL
);
ALTER TABLE public.inbox_rejects ALTER COLUMN "position" ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.inbox_rejects_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.invited_members (
    workspace_id text NOT NULL,
    email text NOT NULL,
    role text NOT NULL,
    declared boolean DEFAULT false NOT NULL,
    created_at timestamp with time zone NOT NULL,
    mailed boolean DEFAULT false NOT NULL,
    CONSTRAINT invited_members_role_check CHECK ((role = ANY (ARRAY['owner'::text, 'admin'::text, 'member'::text])))
);
ALTER TABLE ONLY public.invited_members FORCE ROW LEVEL SECURITY;
CREATE TABLE public.key_rings (
    algorithm text NOT NULL,
    owner text NOT NULL,
    kept boolean NOT NULL,
    revision bigint NOT NULL,
    record jsonb NOT NULL
);
CREATE TABLE public.legal_acceptances (
    user_id text NOT NULL,
    document text NOT NULL,
    version text NOT NULL,
    accepted_at timestamp with time zone NOT NULL
);
CREATE TABLE public.links (
    user_id text NOT NULL,
    purpose text NOT NULL,
    hash bytea NOT NULL,
    return_to text,
    browser text,
    new_email text,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.logout_notices (
    session_id text NOT NULL,
    client_id text NOT NULL,
    user_id text NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone NOT NULL
);
CREATE TABLE public.mail_queue (
    id text NOT NULL,
    kind text NOT NULL,
    user_id text,
    sealed_message bytea NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.member_invitations (
    id text NOT NULL,
    workspace_id text,
    agency_id text,
    group_id text GENERATED ALWAYS AS (COALESCE(workspace_id, agency_id)) STORED NOT NULL,
    email text NOT NULL,
    role text NOT NULL,
    invited_by text NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    mailed_for timestamp with time zone,
    CONSTRAINT member_invitations_check CHECK (((workspace_id IS NULL) <> (agency_id IS NULL))),
    CONSTRAINT member_invitations_role_check CHECK ((role = ANY (ARRAY['owner'::text, 'admin'::text, 'member'::text, 'accountant'::text])))
);
ALTER TABLE ONLY public.member_invitations FORCE ROW LEVEL SECURITY;
CREATE TABLE public.members (
    workspace_id text NOT NULL,
    user_id text NOT NULL,
    role text NOT NULL,
    declared boolean DEFAULT false NOT NULL,
    groups text[] DEFAULT '{}'::text[] NOT NULL,
    created_at timestamp with time zone NOT NULL,
    CONSTRAINT members_role_check CHECK ((role = ANY (ARRAY['owner'::text, 'admin'::text, 'member'::text])))
);
ALTER TABLE ONLY public.members FORCE ROW LEVEL SECURITY;
CREATE TABLE public.workspaces (
    id text NOT NULL,
    name text NOT NULL,
    status text NOT NULL,
    settings jsonb DEFAULT '{}'::jsonb NOT NULL,
    owner text,
    created_at timestamp with time zone NOT NULL,
    on_hold boolean DEFAULT false NOT NULL,
    CONSTRAINT workspaces_status_check CHECK ((status = ANY (ARRAY['active'::text, 'suspended'::text, 'terminated'::text])))
);
ALTER TABLE ONLY public.workspaces FORCE ROW LEVEL SECURITY;
CREATE VIEW public.memberships WITH (security_invoker='true') AS
 SELECT way.user_id,
    'workspace'::text AS kind,
    w.id,
    w.name,
    way.role,
    way.groups,
    w.settings,
    way.created_at
   FROM ( SELECT DISTINCT ON (ways.user_id, ways.workspace_id) ways.user_id,
            ways.workspace_id,
            ways.role,
            ways.groups,
            ways.created_at,
            ways.rank
           FROM ( SELECT members.user_id,
                    members.workspace_id,
                    members.role,
                    members.groups,
                    members.created_at,
                    0 AS rank
                   FROM public.members
                UNION ALL
                 SELECT m.user_id,
                    g.workspace_id,
                    ('agency_'::text || g.scope),
                    '{}'::text[] AS text,
                    g.created_at,
                        CASE g.scope
                            WHEN 'manage'::text THEN 1
                            ELSE 2
                        END AS "case"
                   FROM (public.agency_members m
                     JOIN public.grants g USING (agency_id))
                  WHERE (g.scope IS NOT NULL)) ways
          ORDER BY ways.user_id, ways.workspace_id, ways.rank) way,
    LATERAL ( SELECT workspaces.id,
            workspaces.name,
            workspaces.status,
            workspaces.settings,
            workspaces.owner,
            workspaces.created_at,
            workspaces.on_hold
           FROM public.workspaces
          WHERE (workspaces.id = way.workspace_id)
         LIMIT 1) w
  WHERE (w.status = 'active'::text)
UNION ALL
 SELECT m.user_id,
    'agency'::text AS kind,
    a.id,
    a.name,
    m.role,
    '{}'::text[] AS groups,
    '{}'::jsonb AS settings,
    m.created_at
   FROM public.agency_members m,
    LATERAL ( SELECT agencies.id,
            agencies.name,
            agencies.created_at
           FROM public.agencies
          WHERE (agencies.id = m.agency_id)
         LIMIT 1) a;
CREATE TABLE public.seats (
    assignment_id text NOT NULL,
    user_id text NOT NULL,
    workspace_id text NOT NULL,
    claimed_at timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.seats FORCE ROW LEVEL SECURITY;
CREATE TABLE public.usage_totals (
    assignment_id text NOT NULL,
    metric text NOT NULL,
    workspace_id text NOT NULL,
    used bigint NOT NULL
);
ALTER TABLE ONLY public.usage_totals FORCE ROW LEVEL SECURITY;
CREATE VIEW public.meters WITH (security_invoker='true') AS
 SELECT a.id AS assignment_id,
    a.owner,
    a.module_code,
    'seats'::text AS name,
    ((a.limits ->> 'seats'::text))::bigint AS allowed,
    ( SELECT count(*) AS count
           FROM public.seats
          WHERE (seats.assignment_id = a.id)) AS used,
    true AS counts_seats
   FROM public.assignments a
  WHERE ((a.withdrawn_at IS NULL) AND (jsonb_typeof((a.limits -> 'seats'::text)) = 'number'::text))
UNION ALL
 SELECT a.id AS assignment_id,
    a.owner,
    a.module_code,
    t.metric AS name,
    (((a.limits -> 'usage'::text) ->> t.metric))::bigint AS allowed,
    t.used,
    false AS counts_seats
   FROM (public.assignments a
     JOIN public.usage_totals t ON ((t.assignment_id = a.id)))
  WHERE ((a.withdrawn_at IS NULL) AND (jsonb_typeof(((a.limits -> 'usage'::text) -> t.metric)) = 'number'::text));
CREATE TABLE public.modules (
    code text NOT NULL,
    name text NOT NULL,
    always_on boolean NOT NULL,
    depends_on text[] NOT NULL,
    node_types text[] NOT NULL,
    owner text,
    retired_at timestamp with time zone
);
CREATE TABLE public.nodes (
    workspace_id text NOT NULL,
    id text NOT NULL,
    parent_id text,
    node_type text NOT NULL,
    CONSTRAINT nodes_check CHECK (((parent_id IS NULL) = (id = workspace_id)))
);
ALTER TABLE ONLY public.nodes FORCE ROW LEVEL SECURITY;
CREATE TABLE public.passwords (
    user_id text NOT NULL,
    hash text NOT NULL,
    changed_at timestamp with time zone NOT NULL,
    kind text GENERATED ALWAYS AS (COALESCE("substring"(hash, '^\$2.(\$\d+)\$'::text), "substring"(hash, '^(.*)\$[^$]*\$[^$]*$'::text), ''::text)) STORED NOT NULL
);
CREATE TABLE public.pending_sign_ins (
    hash bytea NOT NULL,
    user_id text NOT NULL,
    session_id text,
    amr text[] NOT NULL,
    confined_to text,
    needs_strong_factor boolean NOT NULL,
    sms_code_hash bytea,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.sessions (
    id text NOT NULL,
    user_id text NOT NULL,
    cookie_hash bytea NOT NULL,
    amr text[] NOT NULL,
    authenticated_at timestamp with time zone NOT NULL,
    confined_to text,
    ip text,
    user_agent text,
    created_at timestamp with time zone NOT NULL,
    last_seen_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    ended_at timestamp with time zone,
    frozen_at timestamp with time zone
);
CREATE TABLE public.users (
    id text NOT NULL,
    email text NOT NULL,
    email_verified_at timestamp with time zone,
    name text NOT NULL,
    first_surname text,
    second_surname text,
    locale text,
    phone_number text,
    phone_verified_at timestamp with time zone,
    address text,
    role text NOT NULL,
    status text NOT NULL,
    last_workspace_id text,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    tax_id text,
    internal boolean DEFAULT false NOT NULL,
    waitlisted_at timestamp with time zone,
    erased_at timestamp with time zone,
    CONSTRAINT users_role_check CHECK ((role = ANY (ARRAY['admin'::text, 'user'::text]))),
    CONSTRAINT users_status_check CHECK ((status = ANY (ARRAY['created'::text, 'awaiting_password'::text, 'active'::text, 'suspended'::text, 'deleted'::text])))
);
CREATE VIEW public.principals WITH (security_invoker='true') AS
 SELECT s.id AS session_id,
    s.cookie_hash,
    json_build_object('session', s.*, 'user', u.*, 'memberships', ARRAY( SELECT m.*::public.memberships AS m
           FROM public.memberships m
          WHERE (m.user_id = u.id)
          ORDER BY m.created_at, m.id)) AS principal,
    concat(ARRAY[s.xmin, u.xmin], ARRAY( SELECT ARRAY[m.xmin, ( SELECT workspaces.xmin
                   FROM public.workspaces
                  WHERE (workspaces.id = m.workspace_id))] AS "array"
           FROM public.members m
          WHERE (m.user_id = u.id)), ARRAY( SELECT concat(ARRAY[m.xmin, ( SELECT agencies.xmin
                   FROM public.agencies
                  WHERE (agencies.id = m.agency_id))], ARRAY( SELECT ARRAY[g.xmin, ( SELECT workspaces.xmin
                           FROM public.workspaces
                          WHERE (workspaces.id = g.workspace_id))] AS "array"
                   FROM public.grants g
                  WHERE ((g.agency_id = m.agency_id) AND (g.scope IS NOT NULL)))) AS concat
           FROM public.agency_members m
          WHERE (m.user_id = u.id))) AS writers
   FROM (public.sessions s
     JOIN public.users u ON ((u.id = s.user_id)));
CREATE TABLE public.provider_health (
    provider_id text NOT NULL,
    fingerprint text NOT NULL,
    problem text,
    login_problem text,
    entity_id text,
    checked_at timestamp with time zone NOT NULL
);
CREATE TABLE public.providers (
    id text NOT NULL,
    workspace_id text,
    enabled boolean NOT NULL,
    settings jsonb NOT NULL,
    sealed_client_secret bytea,
    owner text,
    created_at timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.providers FORCE ROW LEVEL SECURITY;
CREATE TABLE public.recovery_codes (
    user_id text NOT NULL,
    hash bytea NOT NULL
);
CREATE TABLE public.rotation_requests (
    algorithm text NOT NULL,
    requested_at timestamp with time zone NOT NULL
);
CREATE TABLE public.saml_keys (
    provider_id text NOT NULL,
    certificate text NOT NULL,
    sealed_private_key bytea NOT NULL,
    signs_from timestamp with time zone NOT NULL,
    expires_at timestamp with time zone
);
CREATE TABLE public.scim_group_members (
    workspace_id text NOT NULL,
    group_id text NOT NULL,
    scim_user_id text NOT NULL
);
ALTER TABLE ONLY public.scim_group_members FORCE ROW LEVEL SECURITY;
CREATE TABLE public.scim_groups (
    workspace_id text NOT NULL,
    id text NOT NULL,
    display_name text NOT NULL,
    attributes jsonb NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.scim_groups FORCE ROW LEVEL SECURITY;
CREATE TABLE public.scim_users (
    workspace_id text NOT NULL,
    id text NOT NULL,
    user_id text NOT NULL,
    user_name text NOT NULL,
    email text,
    active boolean NOT NULL,
    attributes jsonb NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    deleted_at timestamp with time zone
);
ALTER TABLE ONLY public.scim_users FORCE ROW LEVEL SECURITY;
CREATE TABLE public.settings (
    name text NOT NULL,
    value text NOT NULL
);
CREATE TABLE public.signing_keys (
    kid text NOT NULL,
    algorithm text NOT NULL,
    public_key jsonb NOT NULL,
    sealed_private_key bytea NOT NULL,
    published_at timestamp with time zone NOT NULL,
    signs_from timestamp with time zone,
    signs_until timestamp with time zone,
    expires_at timestamp with time zone,
    publish_ahead_seconds bigint NOT NULL,
    lineage_started_at timestamp with time zone NOT NULL,
    owner text
);
CREATE TABLE public.sinks (
    name text NOT NULL,
    configured_at timestamp with time zone NOT NULL,
    holder text,
    held_until timestamp with time zone,
    sent_after bigint
);
CREATE VIEW public.stand_in_accounts WITH (security_invoker='true') AS
 SELECT s.workspace_id,
    s.user_id
   FROM (public.scim_users s
     JOIN public.users u ON ((u.id = s.user_id)))
  WHERE ((u.email = (u.id || '@sso.invalid'::text)) AND (NOT (EXISTS ( SELECT
           FROM public.identities i
          WHERE ((i.user_id = u.id) AND (i.workspace_id IS DISTINCT FROM s.workspace_id))))) AND (NOT (EXISTS ( SELECT
           FROM public.scim_users o
          WHERE ((o.user_id = u.id) AND (o.workspace_id <> s.workspace_id))))));
CREATE TABLE public.tickets (
    hash bytea NOT NULL,
    data jsonb NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    spent_at timestamp with time zone
);
CREATE TABLE public.usage_reports (
    workspace_id text NOT NULL,
    idempotency_key text NOT NULL,
    report jsonb NOT NULL,
    reported_at timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.usage_reports FORCE ROW LEVEL SECURITY;
CREATE TABLE public.vault (
    only_row boolean DEFAULT true NOT NULL,
    sealed_hash_key bytea NOT NULL,
    CONSTRAINT vault_only_row_check CHECK (only_row)
);
CREATE TABLE public.workspace_domains (
    domain text NOT NULL,
    workspace_id text NOT NULL
);
ALTER TABLE ONLY public.workspace_domains FORCE ROW LEVEL SECURITY;
INSERT INTO public._sqlx_migrations VALUES
	(1, 'foundation', '2026-12-24 22:25:35.537379+00', true, '\x14755c5210d3ae4d0f1af6b4893cc2bb271e582d5a5d95162735b26e8592213ffeae0d4f833ea24e9c3bc7ddd1aec078', 97435123),
	(2, 'operator', '2026-12-24 22:25:35.636082+00', true, '\x4fd1158dc9ba205567a10a8e33a56c72e94d232a6996370d09b3252b54a3591699265f3c8153f5da59974f0f9564014f', 10838457),
	(3, 'tenancy', '2026-12-24 22:25:35.647535+00', true, '\x0dc3a930f0e54f8ff7f3696f3542968b83a46c1f96960f0ff90f83cf6be1c9d279f3a695c7648300333ee9c8ba9a2c44', 52650707),
	(4, 'accounts', '2026-12-24 22:25:35.702722+00', true, '\xfeb25d3762001490ebc6a70cda7c3f1118df548beb9e8dd5888f8d72fc15fb19b6edd030c4f2668402b9f95d8298dabc', 48758167),
	(5, 'federation', '2026-12-24 22:25:35.753882+00', true, '\x0b8657225b1a6c2bd6718bf5e57c6c258a12afdec92a1d4a82baef07d1261bd0e83c4f3b6af4c2261d53ca8874a6d866', 39235505),
	(6, 'events', '2026-12-24 22:25:35.791905+00', true, '\xe7be709effc19d734f3b72fb7f0525f767dba9d0a1360ffa5f242ab79cb4a8f28b44169ad320fe2248f693d3808d6bdb', 14435333),
	(7, 'credentials', '2026-12-24 22:25:35.806775+00', true, '\x2b9531e54deb7e7fefc3f4558803812fdf507c9b094150d9f0b171ec53abc7662fac2cc1ff9fc68325eeaf40105372c1', 21704265),
	(8, 'console', '2026-12-24 22:25:35.828854+00', true, '\xa3864fab1933d570cdf0119ac6c53beae1c6c765c570adf96b2bc3308a5f6d0dab58053d9b8fc9a01ef7abfeaae70992', 12991539),
	(12, 'accounts', '2026-12-24 22:25:35.842192+00', true, '\x9c5f37b4076aaccf792d579ce4732f7e6904f669e0257ae985b2e80145744939137911a3a3a15e8f42472a9b6ec1d085', 9458883),
	(13, 'departures', '2026-12-24 22:25:35.852097+00', true, '\xf0d2ab1590528dab64081745b1bbe918d9055124724e6b352f88d95cbd605540139d177d888fd9de1ebe7bacc6d1ffc7', 10663759),
	(14, 'definer path', '2026-12-24 22:25:35.863128+00', true, '\xf719751a0add03da368ae66309578cb8b789eb1c3a8f4ebf40f3b400c6a02fc518c3d84731b7fe7b8a541f85ddbaafa5', 782395),
	(15, 'principal writers', '2026-12-24 22:25:35.864078+00', true, '\x5f567c8a1f5b71c616f2d30e7962a19378ec3a5ecf3d573df3b62211a97f016f2e06cbdd7bd8f23286f4b149727f1bf6', 2717048);
INSERT INTO public.agencies VALUES
	('agy_kz5ey80gkby57htthwbhd94m5d', 'Customs brokers', '2026-12-24 22:25:40.949151+00');
INSERT INTO public.agency_members VALUES
	('agy_kz5ey80gkby57htthwbhd94m5d', 'usr_46v4rds2aqxf66nnjd1frsf4yf', 'admin', '2026-12-24 22:25:40.949151+00');
INSERT INTO public.api_keys VALUES
	('key_vywakatxtz1mm41kn1bqm3h60s', 'workspace', 'usr_46v4rds2aqxf66nnjd1frsf4yf', 'harbor', 'deploy', '\xae0d006c6b6e46d2571be969ff532494da99d87adb747b3d45c8e04dda9c09b4', '1d46', '{keystead:account}', '{}', '{pwd}', '2026-12-24 22:25:39.594763+00', NULL, NULL, NULL, NULL),
	('key_1me5f73fe0yj33s0hbcqe1nkyr', 'personal', 'usr_46v4rds2aqxf66nnjd1frsf4yf', NULL, 'scripts', '\xf939e5cb548f00ebab32e3145764dc875682144801c4e054112491685bd4485c', '6685', '{keystead:account}', '{}', '{pwd}', '2026-12-24 22:25:39.666462+00', NULL, NULL, NULL, NULL),
	('key_r7edr2p5c75zkqm50h044kdv80', 'workspace', 'usr_46v4rds2aqxf66nnjd1frsf4yf', 'harbor', 'directory', '\x810f1a0aef8e1a3d628a6e05601c377fac45b7b381cb975cb1e69910e509e788', '66e0', '{keystead:scim}', '{}', '{pwd}', '2026-12-24 22:25:39.786949+00', NULL, '2026-12-24 22:25:40.202314+00', NULL, NULL),
	('key_mbkyzf78w3jngn98vj2mfgrxft', 'workspace', 'usr_46v4rds2aqxf66nnjd1frsf4yf', 'harbor', 'leaked', '\x3482abd4002f0fee1227aaaf8e26257affd0bbb349ee18ce15bcd984cee8cb77', '9d1c', '{keystead:account}', '{}', '{pwd}', '2026-12-24 22:25:39.720706+00', NULL, NULL, '2026-12-24 22:25:40.501645+00', NULL);
INSERT INTO public.assignment_history OVERRIDING SYSTEM VALUE VALUES
	(1, 'harbor', 'lic_58p4cm7nk26c1wmpfghg3wfng1', 'harbor', 'tracking', 'created', '{"scope": "InheritDown", "state": "active", "limits": {"seats": 25}, "validFrom": null, "validUntil": null}', 'ModuleLicense/keystead/harbor-tracking', '2026-12-24 22:25:37.683768+00'),
	(2, 'harbor', 'lic_kqzkkz1g2xvwnzp86jmkk5w38p', 'coast', 'customs', 'created', '{"scope": "InheritDown", "state": "trial", "limits": {"usage": {"filings": 500}}, "validFrom": null, "validUntil": null}', 'ModuleLicense/keystead/coast-customs', '2026-12-24 22:25:37.7093+00'),
	(3, 'harbor', 'lic_mzsv696t9zstjzc2889jsqqrqj', 'west-depot', 'tracking', 'created', '{"scope": "InheritDown", "state": "suspended", "limits": {}, "validFrom": null, "validUntil": null}', 'ModuleLicense/keystead/west-depot-tracking', '2026-12-24 22:25:37.724415+00');
INSERT INTO public.assignments VALUES
	('lic_58p4cm7nk26c1wmpfghg3wfng1', 'harbor', 'harbor', 'tracking', true, 'active', NULL, NULL, '{"seats": 25}', 'ModuleLicense/keystead/harbor-tracking', '2026-12-24 22:25:37.683768+00', NULL),
	('lic_kqzkkz1g2xvwnzp86jmkk5w38p', 'harbor', 'coast', 'customs', true, 'trial', NULL, NULL, '{"usage": {"filings": 500}}', 'ModuleLicense/keystead/coast-customs', '2026-12-24 22:25:37.7093+00', NULL),
	('lic_mzsv696t9zstjzc2889jsqqrqj', 'harbor', 'west-depot', 'tracking', true, 'suspended', NULL, NULL, '{}', 'ModuleLicense/keystead/west-depot-tracking', '2026-12-24 22:25:37.724415+00', NULL);
INSERT INTO public.authorizations VALUES
	('azn_8gbw73c5e572v8349vdh7pbw70', 'ses_efqgyg5br6yy6j5wzp8armaja8', NULL, 'harbor', NULL, NULL, '{"amr": ["pwd"], "claims": {"idToken": [], "userinfo": []}, "scopes": "openid profile email keystead:account", "dpopKey": null, "audiences": null, "resources": [], "authenticatedAt": "2026-12-24T22:25:39.360329Z"}', 'z-iFDZgJ1UNZjfpKUI84LLO4ZiAx66EusKTeL6Yn5nk', 1, '2026-12-24 22:25:39.558857+00', '2026-12-24 22:25:39.382964+00', NULL),
	('azn_h6twnje8j7kw287014m7p4ert8', 'ses_9mcwvdjn8xwjjw12wf1k3w3573', NULL, NULL, NULL, NULL, '{"amr": ["pwd"], "claims": {"idToken": [], "userinfo": []}, "scopes": "openid profile email keystead:account", "dpopKey": null, "audiences": null, "resources": [], "authenticatedAt": "2026-12-24T22:25:41.813705Z"}', 'mCF7k_tH47gmwUggavHGTnKUGG-9qIx14NrckWtmn50', 0, '2026-12-24 22:25:41.845339+00', '2026-12-24 22:25:41.845339+00', NULL),
	('azn_fn0r6d9v6fh7xgpybsqd2apkpc', 'ses_870ewfqj9p63z4k2wy9nw56v9r', NULL, NULL, NULL, NULL, '{"amr": ["pwd", "otp", "mfa"], "claims": {"idToken": [], "userinfo": []}, "scopes": "openid profile email keystead:account", "dpopKey": null, "audiences": null, "resources": [], "authenticatedAt": "2026-12-24T22:25:42.273024Z"}', 'AqHvKRdMGQ_XWaLzTb8epHYb93l8CuUKf0tn61N09rY', 0, '2026-12-24 22:25:42.284647+00', '2026-12-24 22:25:42.284647+00', NULL);
INSERT INTO public.client_secrets VALUES
	('dispatch', '\x90db11528930d15b2f8bd3d66fceb2153fbbffe7e9717bb8bbd851b7e3e04d3d', '2026-12-24 22:25:36.830482+00', NULL),
	('portal.web', '\xa75dbd836ad84ee009c187133011b95d3f04816f0daac8862fecad7fd3deda47', '2026-12-24 22:25:36.848825+00', NULL),
	('svc_9kqsm8tjfm7qr9f9yn932bq6hr', '\x8c85b9b5ceb1f0856e0fdfeb0bf856918459067abd7dc3b071d125e90acd6bb6', '2026-12-24 22:25:39.857386+00', NULL);
INSERT INTO public.client_uses VALUES
	('dispatch', '2026-12-24 22:25:42.569409+00');
INSERT INTO public.clients VALUES
	('demo', NULL, '{"scopes": "openid profile email groups", "grantTypes": ["authorization_code", "refresh_token"], "requireMfa": false, "accessToken": {"algorithm": null, "audiences": [], "omitAudience": false, "plainJwtType": false, "lifetimeSeconds": 900, "identityClaimsOnly": false}, "displayName": "Keystead demo", "requireDpop": false, "skipConsent": true, "pkceOptional": false, "redirectUris": ["http://127.0.0.1/demo/callback", "http://localhost/demo/callback", "http://[::1]/demo/callback"], "authentication": {"method": "public"}, "backchannelLogoutUri": null, "firstPartyRedirectUris": [], "postLogoutRedirectUris": [], "requirePushedAuthorization": false}', 'OAuthClient/keystead/demo', '2026-12-24 22:25:36.802219+00'),
	('dispatch', NULL, '{"scopes": "shipments:read", "grantTypes": ["client_credentials"], "requireMfa": false, "accessToken": {"algorithm": null, "audiences": ["shipments-api"], "omitAudience": false, "plainJwtType": false, "lifetimeSeconds": 900, "identityClaimsOnly": false}, "displayName": "dispatch", "requireDpop": false, "skipConsent": true, "pkceOptional": false, "redirectUris": [], "authentication": {"method": "secret"}, "backchannelLogoutUri": null, "firstPartyRedirectUris": [], "postLogoutRedirectUris": [], "requirePushedAuthorization": false}', 'OAuthClient/keystead/dispatch', '2026-12-24 22:25:36.830929+00'),
	('portal.web', NULL, '{"scopes": "openid profile email offline_access", "grantTypes": ["authorization_code", "refresh_token"], "requireMfa": false, "accessToken": {"algorithm": null, "audiences": [], "omitAudience": false, "plainJwtType": false, "lifetimeSeconds": 900, "identityClaimsOnly": false}, "displayName": "Customer portal", "requireDpop": false, "skipConsent": true, "pkceOptional": false, "redirectUris": ["http://localhost:3000/auth/callback"], "authentication": {"method": "secret"}, "backchannelLogoutUri": null, "firstPartyRedirectUris": [], "postLogoutRedirectUris": ["http://localhost:3000/"], "requirePushedAuthorization": false}', 'OAuthClient/portal/web', '2026-12-24 22:25:36.849154+00'),
	('svc_9kqsm8tjfm7qr9f9yn932bq6hr', 'harbor', '{"scopes": "", "grantTypes": ["client_credentials"], "requireMfa": false, "accessToken": {"algorithm": null, "audiences": [], "omitAudience": false, "plainJwtType": false, "lifetimeSeconds": 900, "identityClaimsOnly": false}, "displayName": "sync", "requireDpop": false, "skipConsent": false, "pkceOptional": false, "redirectUris": [], "authentication": {"method": "secret"}, "backchannelLogoutUri": null, "firstPartyRedirectUris": [], "postLogoutRedirectUris": [], "requirePushedAuthorization": false}', NULL, '2026-12-24 22:25:39.857386+00');
INSERT INTO public.counters VALUES
	('\xf39739e22f4f76b19f891a15a59bc440e9623782e305424607d166dbd08f6b8a', 1, '2026-12-24 23:25:40.905808+00'),
	('\x0f7420568e8fd2bb215e80fb93fd4a4ca926c852bbb89a017d60940733332f97', 1, '2026-12-24 23:25:41.00367+00'),
	('\xab8d588d1782ba2d6a5e136ba385aaa464f47d9a4dd40cb6eae01e7ae29fdad9', 2, '2026-12-24 22:40:41.001754+00'),
	('\x8ec41815e2dea3f14e5d58a0ea42349be8356dda095f019feafdce8a0f234179', 1, '2026-12-24 22:40:41.540585+00'),
	('\x506c5571125c65112fc4026cd38122b90c68b52d9afde5025781535448f29950', 1, '2026-12-24 23:25:42.250334+00');
INSERT INTO public.declarations VALUES
	('OAuthClient/keystead/demo', false, '{"retain": false, "history": null, "clientId": "demo", "secretName": "demo-oauth"}'),
	('OAuthClient/keystead/dispatch', false, '{"retain": false, "history": {"current": [144, 219, 17, 82, 137, 48, 209, 91, 47, 139, 211, 214, 111, 206, 178, 21, 63, 187, 255, 231, 233, 113, 123, 184, 187, 216, 81, 183, 227, 224, 77, 61], "answered": {"revoke": null, "rotate": null}, "issuedAt": "2026-12-24T22:25:36.830482Z", "previous": []}, "clientId": "dispatch", "secretName": "dispatch-oauth"}'),
	('OAuthClient/portal/web', false, '{"retain": false, "history": {"current": [167, 93, 189, 131, 106, 216, 78, 224, 9, 193, 135, 19, 48, 17, 185, 93, 63, 4, 129, 111, 13, 170, 200, 134, 47, 236, 173, 127, 211, 222, 218, 71], "answered": {"revoke": null, "rotate": null}, "issuedAt": "2026-12-24T22:25:36.848825Z", "previous": []}, "clientId": "portal.web", "secretName": "web-oauth"}');
INSERT INTO public.deliveries VALUES
	('webhook:127.0.0.1:-zKdEVF4', 4, 'usr_czmhnmc4b2rthypvwgwnvdryw3', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 13, 'zwRWccu-iBWlpExJOCRekFrCuhDy6iRTS8x2HkUe6b8', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 16, 'zyQ8h9kzU2D8ulB60Z943s8tms_WVjtAoLoHRaQItfc', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 18, 'harbor', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 24, 'keystead.contractors', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 26, 'usr_46v4rds2aqxf66nnjd1frsf4yf', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 34, 'dev_487jqvwpntqppe02qsqm2p8aqf', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 36, 'usr_thhakabq7mxxf0cy57kbcgmb1t', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 37, 'harbor', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 40, 'dev_487jqvwpntqppe02qsqm2p8aqf', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 39, 'key_mbkyzf78w3jngn98vj2mfgrxft', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 41, 'dev_487jqvwpntqppe02qsqm2p8aqf', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 42, 'lic_58p4cm7nk26c1wmpfghg3wfng1', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 48, 'usr_czmhnmc4b2rthypvwgwnvdryw3', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 50, 'usr_czmhnmc4b2rthypvwgwnvdryw3', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 10, 'customs', 3, '2026-12-24 22:25:52.543031+00'),
	('webhook:127.0.0.1:-zKdEVF4', 33, 'dev_487jqvwpntqppe02qsqm2p8aqf', 3, '2026-12-24 22:25:53.371468+00'),
	('webhook:127.0.0.1:-zKdEVF4', 6, 'dispatch', 3, '2026-12-24 22:25:51.699918+00'),
	('webhook:127.0.0.1:-zKdEVF4', 14, '7JsYZVLyPTigX5vJJ2JN6sAvJeSgzsz09IseNxgFvmE', 3, '2026-12-24 22:25:52.166386+00'),
	('webhook:127.0.0.1:-zKdEVF4', 21, 'lic_mzsv696t9zstjzc2889jsqqrqj', 3, '2026-12-24 22:25:53.187884+00'),
	('webhook:127.0.0.1:-zKdEVF4', 8, 'shipments', 3, '2026-12-24 22:25:52.145812+00'),
	('webhook:127.0.0.1:-zKdEVF4', 1, 'usr_46v4rds2aqxf66nnjd1frsf4yf', 3, '2026-12-24 22:25:51.496302+00'),
	('webhook:127.0.0.1:-zKdEVF4', 15, 'zyQ8h9kzU2D8ulB60Z943s8tms_WVjtAoLoHRaQItfc', 3, '2026-12-24 22:25:53.027797+00'),
	('webhook:127.0.0.1:-zKdEVF4', 9, 'tracking', 3, '2026-12-24 22:25:53.026482+00'),
	('webhook:127.0.0.1:-zKdEVF4', 2, 'usr_0hwz10hbxvery1h2fxw9zjqtwe', 3, '2026-12-24 22:25:52.324006+00'),
	('webhook:127.0.0.1:-zKdEVF4', 38, '8UylDJI_LRSbFvaw0Qt2js-tTI3SL3ZZZisH0AaTWNg', 3, '2026-12-24 22:25:55.731542+00'),
	('webhook:127.0.0.1:-zKdEVF4', 51, 'azn_h6twnje8j7kw287014m7p4ert8', 3, '2026-12-24 22:25:55.891838+00'),
	('webhook:127.0.0.1:-zKdEVF4', 5, 'demo', 4, '2026-12-24 22:26:00.908218+00'),
	('webhook:127.0.0.1:-zKdEVF4', 17, 'harbor', 4, '2026-12-24 22:25:59.50938+00'),
	('webhook:127.0.0.1:-zKdEVF4', 11, 'jyTTPli3IkWm4XO7xw0Nj1TZoAI81JQIzMa7lE0F0oQ', 4, '2026-12-24 22:26:00.229277+00'),
	('webhook:127.0.0.1:-zKdEVF4', 27, 'azn_8gbw73c5e572v8349vdh7pbw70', 4, '2026-12-24 22:26:06.218337+00'),
	('webhook:127.0.0.1:-zKdEVF4', 29, 'key_1me5f73fe0yj33s0hbcqe1nkyr', 3, '2026-12-24 22:25:57.10749+00'),
	('webhook:127.0.0.1:-zKdEVF4', 30, 'key_mbkyzf78w3jngn98vj2mfgrxft', 3, '2026-12-24 22:25:57.046811+00'),
	('webhook:127.0.0.1:-zKdEVF4', 31, 'key_r7edr2p5c75zkqm50h044kdv80', 3, '2026-12-24 22:25:58.610447+00'),
	('webhook:127.0.0.1:-zKdEVF4', 28, 'key_vywakatxtz1mm41kn1bqm3h60s', 3, '2026-12-24 22:25:55.846297+00'),
	('webhook:127.0.0.1:-zKdEVF4', 22, 'keystead.staff', 4, '2026-12-24 22:26:02.776157+00'),
	('webhook:127.0.0.1:-zKdEVF4', 23, 'keystead.contractors', 4, '2026-12-24 22:26:03.619058+00'),
	('webhook:127.0.0.1:-zKdEVF4', 7, 'portal.web', 4, '2026-12-24 22:26:07.403706+00'),
	('webhook:127.0.0.1:-zKdEVF4', 49, 'ses_9mcwvdjn8xwjjw12wf1k3w3573', 3, '2026-12-24 22:25:56.906032+00'),
	('webhook:127.0.0.1:-zKdEVF4', 25, 'ses_efqgyg5br6yy6j5wzp8armaja8', 3, '2026-12-24 22:25:57.922639+00'),
	('webhook:127.0.0.1:-zKdEVF4', 20, 'lic_kqzkkz1g2xvwnzp86jmkk5w38p', 4, '2026-12-24 22:26:00.157647+00'),
	('webhook:127.0.0.1:-zKdEVF4', 32, 'svc_9kqsm8tjfm7qr9f9yn932bq6hr', 3, '2026-12-24 22:25:58.097096+00'),
	('webhook:127.0.0.1:-zKdEVF4', 19, 'lic_58p4cm7nk26c1wmpfghg3wfng1', 4, '2026-12-24 22:26:03.50103+00'),
	('webhook:127.0.0.1:-zKdEVF4', 35, 'usr_thhakabq7mxxf0cy57kbcgmb1t', 3, '2026-12-24 22:25:58.308954+00'),
	('webhook:127.0.0.1:-zKdEVF4', 12, 'zwRWccu-iBWlpExJOCRekFrCuhDy6iRTS8x2HkUe6b8', 4, '2026-12-24 22:26:00.512905+00'),
	('webhook:127.0.0.1:-zKdEVF4', 3, 'usr_czmhnmc4b2rthypvwgwnvdryw3', 4, '2026-12-24 22:26:02.699136+00'),
	('webhook:127.0.0.1:-zKdEVF4', 43, 'lic_kqzkkz1g2xvwnzp86jmkk5w38p', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 44, 'harbor', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 46, 'agy_kz5ey80gkby57htthwbhd94m5d', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 47, 'usr_czmhnmc4b2rthypvwgwnvdryw3', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 52, 'ses_9mcwvdjn8xwjjw12wf1k3w3573', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 54, 'usr_0hwz10hbxvery1h2fxw9zjqtwe', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 56, 'usr_0hwz10hbxvery1h2fxw9zjqtwe', 0, NULL),
	('webhook:127.0.0.1:-zKdEVF4', 55, 'azn_fn0r6d9v6fh7xgpybsqd2apkpc', 3, '2026-12-24 22:25:59.219106+00'),
	('webhook:127.0.0.1:-zKdEVF4', 45, 'agy_kz5ey80gkby57htthwbhd94m5d', 3, '2026-12-24 22:25:58.98281+00'),
	('webhook:127.0.0.1:-zKdEVF4', 53, 'ses_870ewfqj9p63z4k2wy9nw56v9r', 3, '2026-12-24 22:25:57.920162+00');
INSERT INTO public.device_authorities VALUES
	(1, '-----BEGIN CERTIFICATE-----
MIIB0DCCAVagAwIBAgIUMl7Huk6xtQpufxt0vRiJLWFlgfowCgYIKoZIzj0EAwMw
JjEkMCIGA1UEAwwbS2V5c3RlYWQgZGV2aWNlIGF1dGhvcml0eSAxMB4XDTI2MTIy
NDIyMjA0MFoXDTM2MTIyMTIyMjU0MFowJjEkMCIGA1UEAwwbS2V5c3RlYWQgZGV2
aWNlIGF1dGhvcml0eSAxMHYwEAYHKoZIzj0CAQYFK4EEACIDYgAEZhoy54YrYzxN
odW1KEYdMhM/8GJUk6bpTAxhUEhBCpYmmvqzctPlEJH1bG1FPsiCgPi4Ne7B7WrY
wPkhiWSDbHTZ0bSWAmKRy7WhKcXEUYN2g9xtE4P2j9fpewieDWBJo0UwQzAOBgNV
HQ8BAf8EBAMCAQYwHQYDVR0OBBYEFLGW5GKQdyLioZGXCvK+A/5VnuOBMBIGA1Ud
EwEB/wQIMAYBAf8CAQAwCgYIKoZIzj0EAwMDaAAwZQIxANeJj+SYMJZmKBAK1DF6
+V0J7JPCU3cVDFgn4FX6BVr3tTgU0F+5hh8T/ubalSloXQIwbpA7yrqglrOqRaHP
O7spnqa8mwJRENHVqXiik9K0O/IrTNtWr0iH5lT6WtTWAIi9
-----END CERTIFICATE-----
', '\x01247bcdbba9428b5d003c6465766963652d617574686f726974793a395844613036775355566b56515641336e613739434e4737534e344348365a495933314377674949686d59e563745160feb3bcc2d65a8fb5a96e9f5bd3806c14751b2644e4f43eb56d7d37edd8f48cff5e326d9c0e7504fe4ceb1fe2b654f6d3e6bbf7a0c107c6e560e4cf9009d631d6254b8ad290bde6bb256471fa98f32d868256d4b71110f6c2dae747d12ac53aaeeb91da58c0405da17dfedfa6a98b98861be0c61b2829e5113e8a5a45a7333d465efb6426061d491ec4a3b671033533c0a0d5b0bcd8291ca1514faa82c992df7b8407ffa86d2b1673005e073c40ba37f25e18b8201e49846d31340c167086a0d43ccc9155ff57344bee1cfa76715511fb', '2036-12-21 22:25:40.752077+00');
INSERT INTO public.device_certificates VALUES
	('\x7be6b064a73fd3de98511bb1d2c1e177', 1, 'dev_487jqvwpntqppe02qsqm2p8aqf', '2026-12-24 22:25:40.742767+00', '2026-12-25 22:25:40+00', NULL);
INSERT INTO public.device_sessions VALUES
	('ses_efqgyg5br6yy6j5wzp8armaja8', 'dev_487jqvwpntqppe02qsqm2p8aqf');
INSERT INTO public.devices VALUES
	('dev_487jqvwpntqppe02qsqm2p8aqf', 'usr_46v4rds2aqxf66nnjd1frsf4yf', 'harbor', 'Laptop', '-----BEGIN PUBLIC KEY-----
MCowBQYDK2VwAyEAv3W/DvtnUSVOnp0H/kJ3jWzWjKbUuK4eXm/WUktLCZo=
-----END PUBLIC KEY-----
', 'UawBhT_PIvVIQUkLNXNjrZAnQwDVkcru8P-5pE98DrY', true, '2026-12-24 22:25:40.139088+00', '2026-12-24 22:25:40.742767+00', '2026-12-25 22:25:40+00', NULL);
INSERT INTO public.events OVERRIDING SYSTEM VALUE VALUES
	(1, 'evt_pkjttbtf66k6yr8ftxfjmjhrdq', 'user.registered', 'usr_46v4rds2aqxf66nnjd1frsf4yf', NULL, 'cli', NULL, NULL, '{"source": "cli", "userId": "usr_46v4rds2aqxf66nnjd1frsf4yf"}', '2026-12-24 22:25:35.469946+00', '2026-12-24 22:25:38.473228+00'),
	(2, 'evt_qyw89sffm135y3qkqpr2fhmnt2', 'user.registered', 'usr_0hwz10hbxvery1h2fxw9zjqtwe', NULL, 'cli', NULL, NULL, '{"source": "cli", "userId": "usr_0hwz10hbxvery1h2fxw9zjqtwe"}', '2026-12-24 22:25:36.079892+00', '2026-12-24 22:25:38.473228+00'),
	(3, 'evt_3y2khmyqj54ken82mxcydhfqk9', 'user.registered', 'usr_czmhnmc4b2rthypvwgwnvdryw3', NULL, 'cli', NULL, NULL, '{"source": "cli", "userId": "usr_czmhnmc4b2rthypvwgwnvdryw3"}', '2026-12-24 22:25:36.420571+00', '2026-12-24 22:25:38.473228+00'),
	(4, 'evt_p61z9ma2ra7vrh5p9h0ndc69ev', 'user.role_changed', 'usr_czmhnmc4b2rthypvwgwnvdryw3', NULL, 'cli', NULL, NULL, '{"role": "admin", "userId": "usr_czmhnmc4b2rthypvwgwnvdryw3"}', '2026-12-24 22:25:36.420571+00', '2026-12-24 22:25:38.473228+00'),
	(5, 'evt_mvm4ze23cd51dmws7qjxs1e5qh', 'client.created', 'demo', NULL, 'OAuthClient/keystead/demo', NULL, NULL, '{"clientId": "demo", "workspaceId": null}', '2026-12-24 22:25:36.802219+00', '2026-12-24 22:25:38.473228+00'),
	(6, 'evt_mfkv6rp8e5z2bdap6arxwy97k8', 'client.created', 'dispatch', NULL, 'OAuthClient/keystead/dispatch', NULL, NULL, '{"clientId": "dispatch", "workspaceId": null}', '2026-12-24 22:25:36.830929+00', '2026-12-24 22:25:38.473228+00'),
	(7, 'evt_cbfgt07z0a0zw8yzcp3ec3yz9f', 'client.created', 'portal.web', NULL, 'OAuthClient/portal/web', NULL, NULL, '{"clientId": "portal.web", "workspaceId": null}', '2026-12-24 22:25:36.849154+00', '2026-12-24 22:25:38.473228+00'),
	(8, 'evt_henp50k7j5xnmc4ancthtx3v29', 'license.module.created', 'shipments', NULL, 'Module/keystead/shipments', NULL, NULL, '{"code": "shipments"}', '2026-12-24 22:25:36.883051+00', '2026-12-24 22:25:38.473228+00'),
	(9, 'evt_4yh12fhk0p8xa77t52vvybkyxy', 'license.module.created', 'tracking', NULL, 'Module/keystead/tracking', NULL, NULL, '{"code": "tracking"}', '2026-12-24 22:25:36.899076+00', '2026-12-24 22:25:38.473228+00'),
	(10, 'evt_ky2kcat95mqme57eyd4qpshmxx', 'license.module.created', 'customs', NULL, 'Module/keystead/customs', NULL, NULL, '{"code": "customs"}', '2026-12-24 22:25:36.9115+00', '2026-12-24 22:25:38.473228+00'),
	(11, 'evt_j69htbwsxazv22bem69k2bws2t', 'key.published', 'jyTTPli3IkWm4XO7xw0Nj1TZoAI81JQIzMa7lE0F0oQ', NULL, 'SigningKey/keystead/elliptic', NULL, NULL, '{"kid": "jyTTPli3IkWm4XO7xw0Nj1TZoAI81JQIzMa7lE0F0oQ", "algorithm": "ES256"}', '2026-12-24 22:25:36.975877+00', '2026-12-24 22:25:38.473228+00'),
	(12, 'evt_zje08y7zarn4x5s100dnerdnd4', 'key.published', 'zwRWccu-iBWlpExJOCRekFrCuhDy6iRTS8x2HkUe6b8', NULL, 'SigningKey/keystead/elliptic', NULL, NULL, '{"kid": "zwRWccu-iBWlpExJOCRekFrCuhDy6iRTS8x2HkUe6b8", "algorithm": "ES256"}', '2026-12-24 22:25:36.975877+00', '2026-12-24 22:25:38.473228+00'),
	(13, 'evt_f27bhfnkht2gycwk3zvexqrq9s', 'key.promoted', 'zwRWccu-iBWlpExJOCRekFrCuhDy6iRTS8x2HkUe6b8', NULL, 'SigningKey/keystead/elliptic', NULL, NULL, '{"kid": "zwRWccu-iBWlpExJOCRekFrCuhDy6iRTS8x2HkUe6b8", "signsFrom": "2026-12-24T22:25:36.974957Z"}', '2026-12-24 22:25:36.975877+00', '2026-12-24 22:25:38.473228+00'),
	(14, 'evt_j3zfwmwvz497f64rj3dy30hev7', 'key.published', '7JsYZVLyPTigX5vJJ2JN6sAvJeSgzsz09IseNxgFvmE', NULL, 'SigningKey/keystead/default', NULL, NULL, '{"kid": "7JsYZVLyPTigX5vJJ2JN6sAvJeSgzsz09IseNxgFvmE", "algorithm": "RS256"}', '2026-12-24 22:25:37.568501+00', '2026-12-24 22:25:38.473228+00'),
	(15, 'evt_1dsa6je439c9arqcvw953hxa0n', 'key.published', 'zyQ8h9kzU2D8ulB60Z943s8tms_WVjtAoLoHRaQItfc', NULL, 'SigningKey/keystead/default', NULL, NULL, '{"kid": "zyQ8h9kzU2D8ulB60Z943s8tms_WVjtAoLoHRaQItfc", "algorithm": "RS256"}', '2026-12-24 22:25:37.568501+00', '2026-12-24 22:25:38.473228+00'),
	(16, 'evt_rx4bctxsfxvr9dhsgv95d2xzf7', 'key.promoted', 'zyQ8h9kzU2D8ulB60Z943s8tms_WVjtAoLoHRaQItfc', NULL, 'SigningKey/keystead/default', NULL, NULL, '{"kid": "zyQ8h9kzU2D8ulB60Z943s8tms_WVjtAoLoHRaQItfc", "signsFrom": "2026-12-24T22:25:37.567511Z"}', '2026-12-24 22:25:37.568501+00', '2026-12-24 22:25:38.473228+00'),
	(17, 'evt_hkyq7s50vfp68antbs88398d48', 'workspace.created', 'harbor', 'harbor', 'Workspace/keystead/harbor', NULL, NULL, '{"workspaceId": "harbor"}', '2026-12-24 22:25:37.602275+00', '2026-12-24 22:25:38.473228+00'),
	(18, 'evt_mdw3m3qbdm2fpz526mvg89qgdn', 'workspace.member_changed', 'harbor', 'harbor', 'Workspace/keystead/harbor', NULL, NULL, '{"role": "owner", "userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "workspaceId": "harbor"}', '2026-12-24 22:25:37.602275+00', '2026-12-24 22:25:38.473228+00'),
	(19, 'evt_shspn49zs5r6dd84pz91q520zw', 'license.assignment.created', 'lic_58p4cm7nk26c1wmpfghg3wfng1', 'harbor', 'ModuleLicense/keystead/harbor-tracking', NULL, NULL, '{"state": "active", "nodeId": "harbor", "moduleCode": "tracking", "workspaceId": "harbor", "assignmentId": "lic_58p4cm7nk26c1wmpfghg3wfng1"}', '2026-12-24 22:25:37.683768+00', '2026-12-24 22:25:38.473228+00'),
	(20, 'evt_ke2ft748e5ydbfv3dc99y2tmhg', 'license.assignment.created', 'lic_kqzkkz1g2xvwnzp86jmkk5w38p', 'harbor', 'ModuleLicense/keystead/coast-customs', NULL, NULL, '{"state": "trial", "nodeId": "coast", "moduleCode": "customs", "workspaceId": "harbor", "assignmentId": "lic_kqzkkz1g2xvwnzp86jmkk5w38p"}', '2026-12-24 22:25:37.7093+00', '2026-12-24 22:25:38.473228+00'),
	(21, 'evt_raad7ycfmp24zgs4m21z6nrb7a', 'license.assignment.created', 'lic_mzsv696t9zstjzc2889jsqqrqj', 'harbor', 'ModuleLicense/keystead/west-depot-tracking', NULL, NULL, '{"state": "suspended", "nodeId": "west-depot", "moduleCode": "tracking", "workspaceId": "harbor", "assignmentId": "lic_mzsv696t9zstjzc2889jsqqrqj"}', '2026-12-24 22:25:37.724415+00', '2026-12-24 22:25:38.473228+00'),
	(22, 'evt_dj69q1bh6mc0pv1mjxf0qp5brj', 'provider.configured', 'keystead.staff', 'harbor', 'SSOProvider/keystead/staff', NULL, NULL, '{"providerId": "keystead.staff", "workspaceId": "harbor"}', '2026-12-24 22:25:37.760811+00', '2026-12-24 22:25:38.473228+00'),
	(23, 'evt_17418jhzabgc1f4fm0366eq95r', 'provider.configured', 'keystead.contractors', 'harbor', 'SSOProvider/keystead/contractors', NULL, NULL, '{"providerId": "keystead.contractors", "workspaceId": "harbor"}', '2026-12-24 22:25:37.769948+00', '2026-12-24 22:25:38.473228+00'),
	(24, 'evt_6g1kjh2kend1fh8r4b95n4bn0p', 'provider.key_added', 'keystead.contractors', NULL, 'SSOProvider/keystead/contractors', NULL, NULL, '{"signsFrom": "2026-12-24T22:25:37.766504Z", "providerId": "keystead.contractors"}', '2026-12-24 22:25:37.772487+00', '2026-12-24 22:25:38.473228+00'),
	(25, 'evt_yq0d9xqngwcv4ezpx06hrtnj62', 'session.created', 'ses_efqgyg5br6yy6j5wzp8armaja8', NULL, 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_33jjgp11n7yat5jjrjnf14qy8k', '{"userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "sessionId": "ses_efqgyg5br6yy6j5wzp8armaja8"}', '2026-12-24 22:25:39.130568+00', '2026-12-24 22:25:39.546169+00'),
	(26, 'evt_e0dqz4vh0g0e80kjgt40kgd4df', 'user.logged_in', 'usr_46v4rds2aqxf66nnjd1frsf4yf', NULL, 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_33jjgp11n7yat5jjrjnf14qy8k', '{"amr": ["pwd"], "userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "sessionId": "ses_efqgyg5br6yy6j5wzp8armaja8"}', '2026-12-24 22:25:39.130568+00', '2026-12-24 22:25:39.546169+00'),
	(27, 'evt_azhxnzcgs7f89720dbc6dr8ax4', 'authorization.created', 'azn_8gbw73c5e572v8349vdh7pbw70', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_33jjgp11n7yat5jjrjnf14qy8k', '{"scope": "openid profile email keystead:account", "userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "clientId": "svc_keystead", "sessionId": "ses_efqgyg5br6yy6j5wzp8armaja8", "workspaceId": "harbor", "authorizationId": "azn_8gbw73c5e572v8349vdh7pbw70"}', '2026-12-24 22:25:39.130568+00', '2026-12-24 22:25:39.546169+00'),
	(28, 'evt_5jwcbj3gjtsc01rtrzkx92tt5n', 'api_key.issued', 'key_vywakatxtz1mm41kn1bqm3h60s', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_e03shzdejf59bqz8m96rd77dm3', '{"kind": "workspace", "keyId": "key_vywakatxtz1mm41kn1bqm3h60s", "scope": "keystead:account", "userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "expiresAt": null, "workspaceId": "harbor"}', '2026-12-24 22:25:39.594763+00', '2026-12-24 22:25:39.802492+00'),
	(29, 'evt_r6vyxp1qy6na5cc8g5keefw6z8', 'api_key.issued', 'key_1me5f73fe0yj33s0hbcqe1nkyr', NULL, 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_097m3qps1e25ghteezr2c7dt6j', '{"kind": "personal", "keyId": "key_1me5f73fe0yj33s0hbcqe1nkyr", "scope": "keystead:account", "userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "expiresAt": null, "workspaceId": null}', '2026-12-24 22:25:39.666462+00', '2026-12-24 22:25:39.802492+00'),
	(30, 'evt_4ckhgr3drv2rgtjpymsxtaemnd', 'api_key.issued', 'key_mbkyzf78w3jngn98vj2mfgrxft', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_qftp9kxtc7sedax3wda8nv536m', '{"kind": "workspace", "keyId": "key_mbkyzf78w3jngn98vj2mfgrxft", "scope": "keystead:account", "userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "expiresAt": null, "workspaceId": "harbor"}', '2026-12-24 22:25:39.720706+00', '2026-12-24 22:25:39.802492+00'),
	(38, 'evt_efc6nq227zrhbw2wegshppzg2s', 'directory.group_changed', '8UylDJI_LRSbFvaw0Qt2js-tTI3SL3ZZZisH0AaTWNg', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_q5bd1s30t1yhjw80x7685gny02', '{"deleted": false, "groupId": "8UylDJI_LRSbFvaw0Qt2js-tTI3SL3ZZZisH0AaTWNg", "workspaceId": "harbor"}', '2026-12-24 22:25:40.390678+00', '2026-12-24 22:25:40.594118+00'),
	(40, 'evt_j9ewakc4wasy1y3hn99pnqd6q9', 'device.trust_changed', 'dev_487jqvwpntqppe02qsqm2p8aqf', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_d99phc2668rjx6bbpjzsvmzynw', '{"userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "trusted": true, "deviceId": "dev_487jqvwpntqppe02qsqm2p8aqf", "workspaceId": "harbor"}', '2026-12-24 22:25:40.538478+00', '2026-12-24 22:25:40.594118+00'),
	(41, 'evt_kz7mk0hp4khvmef21vpcsy46ya', 'device.bound_for_offline', 'dev_487jqvwpntqppe02qsqm2p8aqf', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_1vhqf0z97c7w76b7y9vwv79vg6', '{"serial": "7BE6B064A73FD3DE98511BB1D2C1E177", "userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "deviceId": "dev_487jqvwpntqppe02qsqm2p8aqf", "expiresAt": "2026-12-25T22:25:40Z", "workspaceId": "harbor"}', '2026-12-24 22:25:40.742767+00', '2026-12-24 22:25:40.862187+00'),
	(43, 'evt_33cabp1xazgf9jdx6yxz177qz6', 'license.usage_reported', 'lic_kqzkkz1g2xvwnzp86jmkk5w38p', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_w2pcpcb3decmkrgx2g895jefhq', '{"metric": "filings", "quantity": 3, "workspaceId": "harbor", "assignmentId": "lic_kqzkkz1g2xvwnzp86jmkk5w38p"}', '2026-12-24 22:25:40.839991+00', '2026-12-24 22:25:41.115575+00'),
	(44, 'evt_9j6cwgvdksaewdmvvgv3p17e0g', 'workspace.updated', 'harbor', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_7b2j5dppsyfgz9h3rpdmrv4gqz', '{"workspaceId": "harbor"}', '2026-12-24 22:25:40.893731+00', '2026-12-24 22:25:41.115575+00'),
	(52, 'evt_pn6qff00n4j31mk83g7gv335r0', 'session.revoked', 'ses_9mcwvdjn8xwjjw12wf1k3w3573', NULL, 'usr_czmhnmc4b2rthypvwgwnvdryw3', '127.0.0.1', 'req_6kss4brjt7kjwx76xbgcdfre7r', '{"reason": "logout", "userId": "usr_czmhnmc4b2rthypvwgwnvdryw3", "sessionId": "ses_9mcwvdjn8xwjjw12wf1k3w3573"}', '2026-12-24 22:25:41.968431+00', '2026-12-24 22:25:42.151398+00'),
	(31, 'evt_dw2cgz57b5h8jwnw3h1nwbfe3t', 'api_key.issued', 'key_r7edr2p5c75zkqm50h044kdv80', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_s74vjwvwf0xw8ryscw0pzan35r', '{"kind": "workspace", "keyId": "key_r7edr2p5c75zkqm50h044kdv80", "scope": "keystead:scim", "userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "expiresAt": null, "workspaceId": "harbor"}', '2026-12-24 22:25:39.786949+00', '2026-12-24 22:25:40.074165+00'),
	(32, 'evt_vpg8me5xrqyxhrb4b3qshfs2v1', 'service_account.created', 'svc_9kqsm8tjfm7qr9f9yn932bq6hr', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_pvz07067m7s7wve5adt2ec26gs', '{"scope": "", "clientId": "svc_9kqsm8tjfm7qr9f9yn932bq6hr", "audiences": [], "workspaceId": "harbor"}', '2026-12-24 22:25:39.857386+00', '2026-12-24 22:25:40.074165+00'),
	(33, 'evt_4m0px31m866edrm572jk0wfwgt', 'device.registered', 'dev_487jqvwpntqppe02qsqm2p8aqf', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_ctkkeqv04njmaz4cvfedzrm7sw', '{"userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "deviceId": "dev_487jqvwpntqppe02qsqm2p8aqf", "workspaceId": "harbor"}', '2026-12-24 22:25:40.139088+00', '2026-12-24 22:25:40.334059+00'),
	(34, 'evt_ma1ymktw5e115avam5ga8rgwtb', 'device.session_bound', 'dev_487jqvwpntqppe02qsqm2p8aqf', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_ctkkeqv04njmaz4cvfedzrm7sw', '{"userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "deviceId": "dev_487jqvwpntqppe02qsqm2p8aqf", "sessionId": "ses_efqgyg5br6yy6j5wzp8armaja8", "workspaceId": "harbor"}', '2026-12-24 22:25:40.139088+00', '2026-12-24 22:25:40.334059+00'),
	(35, 'evt_2sqckchgn1b7txkrfxqyaswh9x', 'user.registered', 'usr_thhakabq7mxxf0cy57kbcgmb1t', NULL, 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_zcjb6zaneaf9b97rj6g01r61w2', '{"source": "scim", "userId": "usr_thhakabq7mxxf0cy57kbcgmb1t"}', '2026-12-24 22:25:40.198268+00', '2026-12-24 22:25:40.334059+00'),
	(36, 'evt_f7b7psw3gar5wb6g5twje1tqb4', 'directory.user_changed', 'usr_thhakabq7mxxf0cy57kbcgmb1t', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_zcjb6zaneaf9b97rj6g01r61w2', '{"active": true, "userId": "usr_thhakabq7mxxf0cy57kbcgmb1t", "workspaceId": "harbor"}', '2026-12-24 22:25:40.198268+00', '2026-12-24 22:25:40.334059+00'),
	(37, 'evt_cake5g6vctpj0gyb25h692wyag', 'workspace.member_changed', 'harbor', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_zcjb6zaneaf9b97rj6g01r61w2', '{"role": "member", "userId": "usr_thhakabq7mxxf0cy57kbcgmb1t", "workspaceId": "harbor"}', '2026-12-24 22:25:40.198268+00', '2026-12-24 22:25:40.334059+00'),
	(39, 'evt_ph7h4bcxh3kzbyp3ggtmwy45x5', 'api_key.revoked', 'key_mbkyzf78w3jngn98vj2mfgrxft', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_akjxraett1tpfcz32s1panrhn4', '{"kind": "workspace", "keyId": "key_mbkyzf78w3jngn98vj2mfgrxft", "reason": "revoked", "userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "workspaceId": "harbor"}', '2026-12-24 22:25:40.501645+00', '2026-12-24 22:25:40.594118+00'),
	(42, 'evt_jcc608j1pmhjvp0vx9s8126c8v', 'license.seat_changed', 'lic_58p4cm7nk26c1wmpfghg3wfng1', 'harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_qetm9xq1860ytzhxv76kvkpye5', '{"held": true, "userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "workspaceId": "harbor", "assignmentId": "lic_58p4cm7nk26c1wmpfghg3wfng1"}', '2026-12-24 22:25:40.773237+00', '2026-12-24 22:25:40.862187+00'),
	(45, 'evt_r2ca5wzth4tmhm9jpa86mxp1s7', 'agency.created', 'agy_kz5ey80gkby57htthwbhd94m5d', NULL, 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_bfbjd3jcs0529brjfyre3x7dw0', '{"agencyId": "agy_kz5ey80gkby57htthwbhd94m5d"}', '2026-12-24 22:25:40.949151+00', '2026-12-24 22:25:41.115575+00'),
	(46, 'evt_77zyjwned4zay8v4f5jw8b0v7k', 'agency.member_changed', 'agy_kz5ey80gkby57htthwbhd94m5d', NULL, 'usr_46v4rds2aqxf66nnjd1frsf4yf', '127.0.0.1', 'req_bfbjd3jcs0529brjfyre3x7dw0', '{"role": "admin", "userId": "usr_46v4rds2aqxf66nnjd1frsf4yf", "agencyId": "agy_kz5ey80gkby57htthwbhd94m5d"}', '2026-12-24 22:25:40.949151+00', '2026-12-24 22:25:41.115575+00'),
	(51, 'evt_5vmh16ns40cmd7z4q6tv0nv5j9', 'authorization.created', 'azn_h6twnje8j7kw287014m7p4ert8', NULL, 'usr_czmhnmc4b2rthypvwgwnvdryw3', '127.0.0.1', 'req_aamr106a7rm9rpv466bks6x6dm', '{"scope": "openid profile email keystead:account", "userId": "usr_czmhnmc4b2rthypvwgwnvdryw3", "clientId": "svc_keystead", "sessionId": "ses_9mcwvdjn8xwjjw12wf1k3w3573", "workspaceId": null, "authorizationId": "azn_h6twnje8j7kw287014m7p4ert8"}', '2026-12-24 22:25:41.56758+00', '2026-12-24 22:25:41.898209+00'),
	(56, 'evt_636a36phfs21v8sym23dgns23q', 'user.mfa_enrolled', 'usr_0hwz10hbxvery1h2fxw9zjqtwe', NULL, 'usr_0hwz10hbxvery1h2fxw9zjqtwe', '127.0.0.1', 'req_k8zafneakxf3r3yeeexvdh48xb', '{"kind": "totp", "userId": "usr_0hwz10hbxvery1h2fxw9zjqtwe"}', '2026-12-24 22:25:42.496315+00', '2026-12-24 22:25:42.667954+00'),
	(47, 'evt_13ssdedkdf885f1nvjyetkjj0f', 'user.password_reset_requested', 'usr_czmhnmc4b2rthypvwgwnvdryw3', NULL, 'anonymous', '127.0.0.1', 'req_hvv6kyxvh0e2vqn4t1dt1r1zvv', '{"userId": "usr_czmhnmc4b2rthypvwgwnvdryw3"}', '2026-12-24 22:25:41.001159+00', '2026-12-24 22:25:41.115575+00'),
	(48, 'evt_zx5dp51ah04kq74bcrh7s9fjsq', 'user.login_failed', 'usr_czmhnmc4b2rthypvwgwnvdryw3', NULL, 'anonymous', '127.0.0.1', 'req_zyst3mck9pkxy7qftxcfbf31cs', '{"reason": "invalid_credentials", "userId": "usr_czmhnmc4b2rthypvwgwnvdryw3"}', '2026-12-24 22:25:41.304564+00', '2026-12-24 22:25:41.630944+00'),
	(49, 'evt_a7p2n9sn03kpr0ysh6k6f7zt87', 'session.created', 'ses_9mcwvdjn8xwjjw12wf1k3w3573', NULL, 'usr_czmhnmc4b2rthypvwgwnvdryw3', '127.0.0.1', 'req_aamr106a7rm9rpv466bks6x6dm', '{"userId": "usr_czmhnmc4b2rthypvwgwnvdryw3", "sessionId": "ses_9mcwvdjn8xwjjw12wf1k3w3573"}', '2026-12-24 22:25:41.56758+00', '2026-12-24 22:25:41.898209+00'),
	(50, 'evt_jhk1rsq6sbfh0zggwve95dbxje', 'user.logged_in', 'usr_czmhnmc4b2rthypvwgwnvdryw3', NULL, 'usr_czmhnmc4b2rthypvwgwnvdryw3', '127.0.0.1', 'req_aamr106a7rm9rpv466bks6x6dm', '{"amr": ["pwd"], "userId": "usr_czmhnmc4b2rthypvwgwnvdryw3", "sessionId": "ses_9mcwvdjn8xwjjw12wf1k3w3573"}', '2026-12-24 22:25:41.56758+00', '2026-12-24 22:25:41.898209+00'),
	(54, 'evt_z1sd2f7xvee7gc0xgv15v36rqf', 'user.logged_in', 'usr_0hwz10hbxvery1h2fxw9zjqtwe', NULL, 'usr_0hwz10hbxvery1h2fxw9zjqtwe', '127.0.0.1', 'req_ja7sc386cv5h24kxnbgg642d2r', '{"amr": ["pwd"], "userId": "usr_0hwz10hbxvery1h2fxw9zjqtwe", "sessionId": "ses_870ewfqj9p63z4k2wy9nw56v9r"}', '2026-12-24 22:25:42.03877+00', '2026-12-24 22:25:42.406308+00'),
	(53, 'evt_wtzcfwgw7rwbes1kfqw2tj4m3h', 'session.created', 'ses_870ewfqj9p63z4k2wy9nw56v9r', NULL, 'usr_0hwz10hbxvery1h2fxw9zjqtwe', '127.0.0.1', 'req_ja7sc386cv5h24kxnbgg642d2r', '{"userId": "usr_0hwz10hbxvery1h2fxw9zjqtwe", "sessionId": "ses_870ewfqj9p63z4k2wy9nw56v9r"}', '2026-12-24 22:25:42.03877+00', '2026-12-24 22:25:42.406308+00'),
	(55, 'evt_m3sy1q0vgfah7hggkxfmjkd8ap', 'authorization.created', 'azn_fn0r6d9v6fh7xgpybsqd2apkpc', NULL, 'usr_0hwz10hbxvery1h2fxw9zjqtwe', '127.0.0.1', 'req_ja7sc386cv5h24kxnbgg642d2r', '{"scope": "openid profile email keystead:account", "userId": "usr_0hwz10hbxvery1h2fxw9zjqtwe", "clientId": "svc_keystead", "sessionId": "ses_870ewfqj9p63z4k2wy9nw56v9r", "workspaceId": null, "authorizationId": "azn_fn0r6d9v6fh7xgpybsqd2apkpc"}', '2026-12-24 22:25:42.03877+00', '2026-12-24 22:25:42.406308+00');
INSERT INTO public.factors VALUES
	('fac_5eey4w4sdyszpw455dpng50hqc', 'usr_0hwz10hbxvery1h2fxw9zjqtwe', 'totp', '', '\x01247bcdbba9428b5d0044666163746f723a7573725f3068777a313068627876657279316832667877397a6a717477653a6661635f35656579347734736479737a707734353564706e673530687163d02b767bdeffae51c7f9a57fba21ae271462278415e829f42062024459d6863761893aff7b2824f8876b11540feeaed1', NULL, 59938371, '2026-12-24 22:25:42.505611+00', NULL);
INSERT INTO public.familiar_origins VALUES
	('usr_46v4rds2aqxf66nnjd1frsf4yf', '\x3be63912e093520b93d04388bbc07b305785ae03a89aa2fb990be0afcf9111fe', '2026-12-24 22:25:39.372375+00'),
	('usr_46v4rds2aqxf66nnjd1frsf4yf', '\x00bf0ec2b6546b9f8af1a294d5dd9a913c6bd00da1fdbfccd37d9581b1d712b3', '2026-12-24 22:25:39.372375+00'),
	('usr_czmhnmc4b2rthypvwgwnvdryw3', '\x2f59084e0389d0e5859df079e588741c28df205f4cac760040169154679b3308', '2026-12-24 22:25:41.832855+00'),
	('usr_czmhnmc4b2rthypvwgwnvdryw3', '\xb5c2afadf7aee61a0f0edb5eb7c6397e1f8377c1dcf37abc445d8115324a259b', '2026-12-24 22:25:41.832855+00'),
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '\x7e9a00b443976c2ba007ff6339168a94aec72635c3df8161113041ccb8f01f39', '2026-12-24 22:25:42.278583+00'),
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '\xf9ad1b59a6a05d640bf4bc58f37dda3157059b781c019b43e40aa2ab53d05b49', '2026-12-24 22:25:42.278583+00');
INSERT INTO public.key_rings VALUES
	('ES256', 'SigningKey/keystead/elliptic', false, 1, '{"revoked": [], "imported": [], "rotatedFor": null, "requestedAt": null, "everySeconds": 7776000, "overlapSeconds": 86400, "rotationWanted": false}'),
	('RS256', 'SigningKey/keystead/default', false, 1, '{"revoked": [], "imported": [], "rotatedFor": null, "requestedAt": null, "everySeconds": 7776000, "overlapSeconds": 86400, "rotationWanted": false}');
INSERT INTO public.links VALUES
	('usr_czmhnmc4b2rthypvwgwnvdryw3', 'password_reset', '\x9992f9a318cfd3fea9699afb6328533c588a06816aea7764b3e792868ba2371e', NULL, NULL, NULL, '2026-12-24 23:25:41.006196+00');
INSERT INTO public.mail_queue VALUES
	('w4550kcnxhhskzddm3gatxn2dz', 'password_reset', 'usr_czmhnmc4b2rthypvwgwnvdryw3', '\x01247bcdbba9428b5d001f6d61696c3a77343535306b636e786868736b7a64646d33676174786e32647a1621fe5e4f3273a3076f7165944d17439b681b3dfe79d89732e1212236d025f528fb412de684e4a3e1e9978315b7e3df3ac261824ab49c0ea7dc59e3343c461d293229cca3a87e9a0d263c4321d32de6b36079911822325ea0753aac041a2cef2b66a0f74dca9bc9789a63b29b3f42266043c2cddb6d9621f9226d4e14757d7ccdaf04ce19fd5cdc9d85d7165f8cb90a064b04216aea0a02d3d5953227367d8129b198491a5f35752dc822740c8338ae97d44f9d657c0467a24131727285d06d0eb4d6223988dd675afbb1c2afdbd0554dc47517eec4a493dd0a0f3dd3829d7856c4d2b622b82fede8deaf8d08c22ef1e6b738322c3efcc145b21ec0b6611d00da08b6fcf5818ac5348e379be395d239a55390cf29172b322a13bc8f8ba6cd987dfca2b6fa846c3bef33d893819669bd66ffd642cc0aa4c1f986f3d3639270973f539cfa0f864ff260b97defe127ca0a7490ee4e9f6134823008baf5ada87c3594b638d3a538f9a18e0f0610c44bd9a0001896f9c4d02925e5d62da4c93f42f046a20839a3b4990452a41a1124269270fa26ae8c76d09d47f318b9566e8823593432f480a9d589decf1c444bf02d2d7aa5c3b51f8ed0a07692243b1f266c0c878072b31fdf17def3aa7cae40707ea851ef7cd79e519da67321639497e6c6e38aa12e6b66e49877a8a564848ba2de4b97f8518bfb0d6b7813ee2a22635304727af84b8b7bfa4e000eae122513d9e93558743b9dfc42b182d3722608629268833b4a10c8dade7d39b49df9c1ea08016152d2e6a0dc84f2c7ca35f7db756b6abfe4a3cb986d96776df3e6f9d9afb6a61b46153eb72d57b7597189eff6c23f7ee94c30b21aa900fc49f36b672d467a9ce20c9395f04fbc9f81967e7eab25fdfedf9209ed1fbdf367b1636c7ae1e487e16901fa2d3adad165d5d680ef59142b02cb4f553ac031c1dabe20dcac95e3c3f1119baa94cfc47525b0a856da2c3b0da60ba14261c8cd71e00f0b84e84a762b68c180f7bd4aeb7f47cd5dcc0038c6cfb98d78ba5092e8e3583510357a75f996c5687ec785decdba5336ce1363a5a3ce8021c44197715c4cb28fe6daf93b4519b6d9445633d64bcf3b7df1c46e7cac835cc2079075e945661946da1edf51e0880ca845ee689400b8c75b16ae6462dfeb54d2ce3e290907126c4e06954b6f0a7e22f5c7f3305d96348aa66a637852f45292a12edf16fc016302a8b35cfe0a7440cd9fc6b0f7e2bd3001fe0839c391d0e421ab95a0033cd50c5a368043183855c2293d0dd3d9bfdb4ccf6952281b892017bf6212c61c7d6ff3417c0a82d27e55742d79ddbb27e6b52f4e7032f3f6da69110965a87641de60b1d5f93eaea47f5c9335a5e13f87c648821f625a7ec03819e06c4f83caefa940887cf5730945a75a45c03915bb209333a8bb2aa971c721b00926deadf325eaee598a0642a541f8d31df2e5dfad1093ccf6cd9b213cd7d6fe296f6bacdb63ae2ef4fccba048565c0e68b1dffeafcbd465d91318ed6b95c212f39fbb83fcb8f3bf617b99588a79bc3524f638d724fbdf124a0ae3a0592435afeebcc1c01323af747d7a3a044544059a3ccc46ca0bc10d9ce149ff04076b9abc7fe4436fc779380a0a531050014a2329f1957e4d7f1477a4476545e998561d84ad891de6f75cc9cc99cfa2a43ae91dbc6dee52961a53910ca42204a6f70877e9079dbb29a1ebe7f8dab79bfff24f73a9ed191407a1f5271dd5788100438819dbee098d2834e1a9077496d7c3b836e62c6cd84864f2d49acda0e19cb80245190c17fbf6da5684247feae99376ccdb1ec0696124a4ad210d901ac18d71b94354e79880b7befa79fed77577bb8afba914f253e468560830d950ac8400e7903690d0e12f56426f9b78e4be1679ce2fb97c0a5e696f211d3b4121ed0bffca9d461152987fd83870dc2060e9cd21a3928ad9eee2eb4c9af9a6d02d718eedf3477b5f3e48cbf39352e7e8312844cf852042e46a2bb5974f59890dd39304ad3e1929bdb7e58955a6345341a5c17d4eeca4b518739c4478ad2407ee9049e45047a9fc2fa59e1156fc429a1e024f7134f3f9942831bed639b0ae00be4fdcd09c526d4570f46a6bc1a1709cd8394bd8d10cca33f71b4be5704fc37c6f293aa57e5912d57cbf6c15f526c161972bb2607ed42e9489a75ea682f0e6eb6c20e5672d9cf88dbb6429fe1a1f5ff58b05927f24ab7b6b65d7258d4e26d7e6bc6b02afc4acd757a03658201e43491c4e0dee1ac523c3e6238b33aad5227bfc85509c1d5d6d3a2ecb6ff99bf9242d46e2d65b0030a6e4a293c97f82021b124a81a7e499809b21f0a7be82b56e7a298644b9fd6c381ebf8ce0d2c3ec', 2, '2026-12-24 22:26:11.323625+00', '2026-12-24 23:25:41.006196+00'),
	('6k5gmq6ww7yx0s9nep40f5zpm6', 'workspace_invitation', NULL, '\x01247bcdbba9428b5d001f6d61696c3a366b35676d713677773779783073396e6570343066357a706d36bc1aae48df44a879644cb6b651f7339aad9d5208673df10190c2145948c5493ca05ac79cc6eeaaf83c593b46e0b431ebd147802050be7f47658c910233fbd1ccce641c10eb97c33257d56a9ebd99dea69df880f8ab26281457f1f88615b0b1392c8ac185fbe589683c55e2cd367b1c02edcb866e8f0696eb11e6ad65adab8c0e87bf697b6b900aa1fae4a917d7515fc5528c83cefe315166f5e1d88fda4e98f2768e670b5c6d79ab3788bc016d56889b6b5adc43a33c048b6af648e736617731be3addcde058564a26ceb92242892890e6389d313279165934817ece432ec97f23cb7a6d88d0910a0e9eb753f180f672591460009edba22a02e3fbd52f2db00dc793d89f5d818cde1f73ae3c46e4b19a8ca640513b352ea2b823f451c40bc887442556b690fa27422684b8e9f9054c025167b25872710878985aff9d4b2e05c88ce4e796f253f8917e548f7231d30787687cf14d843e8d270df4a15a6f489103f563c982939c0b7acdbd0f8fcbddb9e5e18e414a107ac6dcf0551012e41ed8b46bf8eab3dda3d0331fad754608532063c0737609ae6f52dee229713e586e8f7952f21891272c4b9295e7145acb6991ef3d05196b944ecdd8b401894f9b6f691df42107681f7490d5a626cfd330665ca064b9dfaada9e3bc760d7bf87877b6708d1eab504cdc5c93c4cd40b1e6a12683a766d026ea6d09279cc34eefced47f8aeb564c19f5a9f934bf1333abcfea1d1220f2235be305177156cb3658a77e226f93d9b008fb8bf1eed8ba6630fa49a7f46aa881fae31269977fee793cb5040ec4aa4371d0c48b9261df7ecc842df4053b774c77e1c4452707850f8b34816497682798cc229cf0bd65ad23ec03e07001287fe172bed379c8f3d285ea04b7da4b1c3ed20b907177bd5491765ffde4a3efd73cd8a1bfb08e143f24dcd92c4ba41756121dcc22f365f7ea2179888dc3c6690bf84efa0d8a61a5fdf71a0c9a19424cc41aa840c37c8c45ce551a8a8ef3d64945aed377173df5b11224cee817563b4109677a8fbf5416c455af0142a5ae943086b8ef7b3f34293df8b9869349de42c45377f601694ee5c616372a4527e8c82a098258f46a79ad6d9493572fe4537ff72a9f7c4be5a8343a44de21c21ea5970dd9a181ce0df0eb873d8a14b00025a3cb5608f696d73290224898b81dfdf1c28d39431368e2639b9aa3c04b0b980134a5bda3a5e243d9f15fefde7d7730d17a39ed0d494e69939130721306e8f8dfee6920f26cc1e81af78c3fd5124ce99a530590561ac267da95cc69a96540c14b632f25ebc0d26ea53310942410929577aec581f369b7cf7ff1f0c4d0a6149c0b43b050d6be34358132e36a0c1f7778b185ce4b8bed3170a79e5460e07a5951131dd45e12117a6e375bd307413224205e716eb351fddfbdab938ede8c1603053a972cf62c6b02ff21dcdffc680d56e023e367a573bd4c39cd42cda915a2c88edbd6b7a2dbc015f90361a4316f27d698bc89c29f0b14bb749123ad577d8b8314698dade35a9f03c122793b806d80045f2f319d0777a25f80be64b47daa75081a38e534a03971b8b856dff042f89cef1ebe737f66554facd5a36797ee782bc137a8415116046349bc8c0d21f4577bd8b111dba1f195f9d65dabfc2eb96ed62ee897140e1b2be7b81c70e898c3d9a95c43d2fc30922b6c107178955fa41d7c8bd058e57db4d71f1391f8a28e8eb62a9a967f095de6345b69f69e63ab30a85f8ab499583af6d22c81ba96ce32ff819d934fd23e49c404085e659447293324ad4e1a2cd209685d39b1ce893bf2824df781fa4139ea67b546c8d0a43c861cbd4bdc7e7617be0426a04a1a3963795869510cd003255d836368dabd56df50d5b38a4d72a86ffbef1e92f215e570e253d7ae2213564a7ccf82c5185129ec07d55bcb7962631a63c5e289e001e82e741f0a127bce3dc77f6234ccbbfc2ab089b12d9cbc48a4b42fb9cac3f9c8f6e76aa5b1666c50e26b8a25f80b2c845bd82d65e0d8227a2faca626de3153ffeb1cae8e7b70ca3ecbc029f772e597796b6d0758caa6b94d394e292ba60aa18c5a4b7109f564fc167c2888f0bc8d02a45f0a43ad6ddad78e2d13d11db9cb6c9d5492bc250587e7c58853191a15843c846be5cb583c251b219026fae9ca33e651b3034fe54f9dfbd81edfc57ebdaeaac662f1f64a0b646f73c', 2, '2026-12-24 22:26:12.332943+00', '2026-12-25 22:25:42.254839+00'),
	('q0edsg2qs827xgz7sdqx86wfvp', 'factors_changed', 'usr_0hwz10hbxvery1h2fxw9zjqtwe', '\x01247bcdbba9428b5d001f6d61696c3a71306564736732717338323778677a3773647178383677667670ea01f55b876fa3335bc52ceb26c925012cb170b4a13fcd4abc24d9976aeb1a0a08163d4384a39479c9460102afddd13565a178513e4fd6ef1f04c37c2ef56c38763c6fcf1dc500a788004c671193e782fcdfebf42cc103b139650dda8de244255da9d315f59a0c68b27f2416ac91934da46b16819c00f3c66c1b7578247471cad291eb2bb4427e5b1909ff23c4d6ce624859acada398accef6211077cd7b63d8dd080ee174e86c066d74a3fdfb79a48639dc426596f7916390f09517787a593a45d7f7fd6afa44990a928a5dae16ec86d1eb8b91f942d3c114413f945150d88d7617350bc68a6159cbc1086c11d3e68cba36187fc04b3a7e40117dd1acf55554e395018c5b64cdede1dd7a153472cec9ddcb4876be5603333e9256520d4cf5cf92926c9613ca8da816ebb5725f072ad43e2cb95b2df27cc287e67adbc95c9b1fb6c206fce8a17eadf11638cdcddac9b6e6bcc6d4a92cfc75dc6d2979bf5948eb8f9d9642a844e0177bc74fdc73fb72e9435fe3b933c908b324e95edc5c608aaa09b3e629181880616bff396ff212ffd68398517ece2a739f8719d799e341ed81d6a7b84933f407c961680caf8ccd9e06497b92a66ba1153c84b52f6669013ba0b53a875ae9b5c9bd6718517187b86458c0336f517e396c2d2e123e0c0cdd7b92731a8f722ec5fcf29b8af735f230efd786855bbe57f24b6945c95fef24ae96b24e1fce24f4350fc468abe61229c583c9904c2361bf29e1cdd6fe2c667b6b0cd6b5d09963db2766554c3251583ec461432281ea409b54f01634a2a8f87286395aff5253008c4f1e683c827a7e3513265f9c07da30555cef697fe6adce39f7f8475e4cf42ba997efb2e420e507f4e945c79c2436020ba4424e9381a513f3dba160376dee57c2a690567ea83b4c4e500a0d1460f52761a61c8e7f096e9b429f6c8a8c234a365043974c2c2e6c1bac255e9766906589afdc8287af60e080a67083229a2c5796d679d96bb734f708fbd81276d22f9fe10ba664bf38e590079fa594201ca6c140458f8884fea56c8bf6537275553d8b41116e21f26bdb9b1a7b03fba2ba8523018a25e88fb07369287339eb9d9219f09ff5c50bf56f83f7586e5866b415cc74b5a272420014bdc435ab4310b9e98735212ff502cbb3335f8c0c5725742859faa51546ce6da0d739aa0c7ca2f8443fa2afa6b575e89272548790146c7b3ed1400e9740ef23360fad8da5becee3bd890695e23d0f14e4a4c3bc831b7953adda267a35f7316628c8bb5adf81c537c5c95140776bbc54d815bb1fa31fddde02cdccbd3ed1893464b60e64995922112f1f6b60fc03564137c66095e3f2655f3d0b866116b05d77b4ed4f8864e09d3585b2a52b695aee7a35e720dea6889c8452164642268d508fd19467fb0ca8c884a3cc022087d559fce85b864606695ff93cfa2f9228a78f9b05c3edd46e97efa69cc9c1bd7e5999401026f9014a0f06c9e5137e44587480555d5f32b03a55b3e3243d23ca5b5b765a5c1a3dc7730657a53a9b78e76a982b5795aa1d1d5fbf014c1005592ef3bbfedadf21155939a1d6fd8a395eee6c9d9adc410c78070f462a6f7341ae345550b967a0e5f3ed64b069afaf1dd7d488fed830474b9c093d4df895b872b7c38eed22ac073d5eb604c49bcf07c1e2a408e1ce022ff89c632b410194cf0f8ae2724b7ad7f6758b7db9ff89e48a0de38995f4fa6c1cdbe214e502b9b8fce9d7dfde66d33a3cf18f57218dcaae580c881aac04a021c429e4dfb0982f851b8ebf78ba51aefcd3e25c99997c7adb7dfa804668415e7c63565d86ad1870f87606f7541e2c810f6db82b1be781909ae63ae69f0f43ef81766be8f0d9f1eb470d94548b2b12dae7ea0e7ac1e5991470291226863cb7609f8825a047aa31dde32e7f418e487a41f1033fc2b137ce2f8fe3948c7d469404a8b25319e1135dc5b03856ae138ce86ebdf1df2fefe12dcf7aa3143ee37c3315d087a617adfb0b51ecc41d2b0c3ec9f0118da2ae2dcd5e1f6b0e1388d4ec44c777644fcc81e4582612fa82d337ba760b5b3caec97da95e8ffd2a281ce4a9800ab9781ecd8e0f4f38b05b', 2, '2026-12-24 22:26:13.343525+00', '2026-12-25 22:25:42.523588+00');
INSERT INTO public.member_invitations VALUES
	('inv_zttfqntbtcffv2b6wq2s8pj9fp', 'harbor', NULL, DEFAULT, 'invited@example.com', 'member', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '2026-12-31 22:25:40.893731+00', '2026-12-31 22:25:40.893731+00');
INSERT INTO public.members VALUES
	('harbor', 'usr_46v4rds2aqxf66nnjd1frsf4yf', 'owner', true, '{}', '2026-12-24 22:25:37.602275+00'),
	('harbor', 'usr_thhakabq7mxxf0cy57kbcgmb1t', 'member', false, '{Clerks}', '2026-12-24 22:25:40.198268+00');
INSERT INTO public.modules VALUES
	('shipments', 'Shipments', true, '{}', '{}', 'Module/keystead/shipments', NULL),
	('tracking', 'Live tracking', false, '{shipments}', '{}', 'Module/keystead/tracking', NULL),
	('customs', 'Customs filing', false, '{tracking}', '{region,depot}', 'Module/keystead/customs', NULL);
INSERT INTO public.nodes VALUES
	('harbor', 'harbor', NULL, 'root'),
	('harbor', 'coast', 'harbor', 'region'),
	('harbor', 'east-depot', 'coast', 'depot'),
	('harbor', 'west-depot', 'coast', 'depot'),
	('harbor', 'inland', 'harbor', 'region');
INSERT INTO public.passwords VALUES
	('usr_46v4rds2aqxf66nnjd1frsf4yf', '$argon2id$v=19$m=65536,t=3,p=1$4M7ObvKvJPxmcCElF+94SA$TaTKMkDgyuF+L5LeGXHgIZ5h8n7itXudN+FUa5Xy/xQ', '2026-12-24 22:25:35.469946+00', DEFAULT),
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '$argon2id$v=19$m=65536,t=3,p=1$O9mPfepq69StQqz/6epBNQ$5zpveWRQRkH9YENhV/+JStb8BgR0z0Zo4KTAcQlz/n8', '2026-12-24 22:25:36.079892+00', DEFAULT),
	('usr_czmhnmc4b2rthypvwgwnvdryw3', '$argon2id$v=19$m=65536,t=3,p=1$G3lrRTEhCi9l91TMwTiJ0A$7DDU3/B9WuGSyEIz2Jcl9QmINH2uQ4Bf0j9w3+YYPms', '2026-12-24 22:25:36.420571+00', DEFAULT);
INSERT INTO public.provider_health VALUES
	('keystead.staff', 'Ll88cSU5tipdKZImijXxaE_Xh2WPuSrWVornOomygsk', 'its discovery document cannot be used: the call failed: error sending request: client error (Connect): tcp connect error: Connection refused (os error 111)', NULL, NULL, '2026-12-24 22:25:40.239356+00'),
	('keystead.contractors', 'G8m90_y07VXDvtLOFKwK3xlSpLQhwg5qNnMKtvlNglE', 'its metadata URL cannot be used: the call failed: error sending request: client error (Connect): tcp connect error: Connection refused (os error 111)', NULL, NULL, '2026-12-24 22:25:40.236471+00');
INSERT INTO public.providers VALUES
	('keystead.staff', 'harbor', true, '{"role": "member", "domains": [], "enforce": false, "protocol": {"oidc": {"issuer": "http://127.0.0.1:32341", "scopes": ["openid", "profile", "email"], "vendor": "generic", "tenants": [], "clientId": "keystead", "trustEmail": false, "ownCallback": false, "exchangeClients": []}}, "attributes": {"name": "name", "email": "email", "groups": "groups"}, "groupRoles": {}, "justInTime": true, "displayName": "staff", "breakGlassAccounts": []}', '\x01247bcdbba9428b5d001e70726f76696465722d7365637265743a6b657973746561642e7374616666e954a903cdf696fe5498a7ac7b3687ddf0c7569d772aac92f99f83c5f02c8d81ccfe68b00481eee490065bacde7c974c61e3bc814dd0', 'SSOProvider/keystead/staff', '2026-12-24 22:25:37.760811+00'),
	('keystead.contractors', 'harbor', true, '{"role": "member", "domains": [], "enforce": false, "protocol": {"saml": {"metadata": {"url": "http://127.0.0.1:32341/metadata.xml"}, "subjectAttribute": null, "requiresEncryption": true}}, "attributes": {"name": "name", "email": "email", "groups": "groups"}, "groupRoles": {}, "justInTime": true, "displayName": "contractors", "breakGlassAccounts": []}', NULL, 'SSOProvider/keystead/contractors', '2026-12-24 22:25:37.769948+00');
INSERT INTO public.recovery_codes VALUES
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '\x6d73951987373b2bde3bd2a23d7965a9fc82153e96fee7f90c708ae06f7871a6'),
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '\x499f474100ba18bd373b63a7d3e2a4b44bb3b39b6cfec3896488c28973ce428a'),
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '\x7d09aa05af89e228ff634f80b380e441ab5edde867feca8b100ae85f1d29e557'),
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '\xff74b4f9df32dd38f5eca153485c3565ac214251c3295ccaae3e623e414ad0e9'),
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '\xfdf77c5fd11c8e4a1bc60e42ec2c3469e1ce441a216d78111f0c5ba34fa7ae3d'),
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '\x8392a33a65d25759e379f5271c1bb4a1c5ffe95026b0b174e275eebe1542102b'),
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '\x3c6601e6c94c43a8f471c0cd9c87116cd644e699403c2876f9637f51295ae0f0'),
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '\x540019759d02601371458c3d83ce84fcb77ece497868865d87080ca07b556ae6'),
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '\x3156a695ec1f7d44df01854ee9991fea695da5c50cb9ba86f2c7f21f30a902d2'),
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', '\xbeff925acb4df3ca27c187fdfc40f995e1b70c86703fe68dd87ed2859a30635a');
INSERT INTO public.saml_keys VALUES
	('keystead.contractors', 'MIIC8jCCAdqgAwIBAgIUbKxq1OBqfSzdJzyvT6VV33s0Yr0wDQYJKoZIhvcNAQELBQAwKTEnMCUGA1UEAwweS2V5c3RlYWQgU0FNTCBzZXJ2aWNlIHByb3ZpZGVyMB4XDTI2MTIyNDIyMjMzN1oXDTQxMTIyMDIyMjUzN1owKTEnMCUGA1UEAwweS2V5c3RlYWQgU0FNTCBzZXJ2aWNlIHByb3ZpZGVyMIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8AMIIBCgKCAQEAsPUerkresJlumzV9TaihXb5oi3UTdC9VIrtxzGgOf3lvPxA2All7eAd87fcd8mUyMHdZKOAlfV32DhvcNIMdhDMXnFoN20IPJ0NuDVstr7aYNDv4u0P+StQkPEUvR/QC2/gifh7oRWKVHXKsd+kSkwphL5Pd+m0tlO7XEtf4Fon4d+I6/4vDD7v5TNUTiUNCWGgREgtjtHaSQUwvZd3NQXruiMih2YQKGZYXoiAWkBWuaYKC4gZcsGy53Rvk5l8FsBrVGmijONwgTaaB5XrMAANZKNjtcwam1Y+X/nQO8B0PDs9ZRAleh1pQ6lTuEPDoEubv+c9k9/ZhcdcCjfgflQIDAQABoxIwEDAOBgNVHQ8BAf8EBAMCBaAwDQYJKoZIhvcNAQELBQADggEBAFq21r745gp6uSzTdxVA6IgWB5Iw2U4ipksy/vsScBpj9TIqR6EFfnwumv7vkYZ5vpqpruSIjjSJI+6WcG00EWRYVtoLWI+zId4W84vRZ+V8mbPSsNsZGAfgl8tx2xc6Va/EQodGIQVrZXNcP8k5rXZ9xL1h+iOC7Bd9EwPTCg5qD61EkdLZB9gueG5+yqkVAg+1fH2Kd2hkX2+BqO9U3pJY90YcEwI7dka+jxaiBmL39iRWXdLAHsdkiFoPuwZ/WuaRG7lt8JD2BX4m6ElrLJiWstAflede8EpZRGgOaAVsTmZ5LsQjdMDprVyw48eXUngMfFLODFluDKIER1FX2AI=', '\x01247bcdbba9428b5d001d73616d6c2d6b65793a6b657973746561642e636f6e74726163746f72731e41d7a5e5fd98652dbe42629df54beca26df10b248331209b467b21c2ad182e260096a9ac210ce5758b33bb34daf4736a50391fa5e1786d04f8e5ab8aa647832e2b31d9d4219806310f36bb4226e2401cd76ccab26f0ab7ec2af9dee4b45ad417afa642e08ec2c8eb5cc983d26146ce2791ef6c7c0de386ac2706132a04c5f1c4ae7e6b8c3a22d8c0d37d6c1ed7c78e394d01b0f323811295b2d9287a7d47435b56b1818394db411a3a97af0ce14f0faf07a1dcb957c9de27b2f5e247a376c02baeac489f9ca8507e37f826532123fa67046dfaa5da4030c1be491bbce8421af26bd20641c4599bb9b6c9ebc705432605c2d4244685e5ce97da0cc03c48107b8151094163c441ad99286f77c52ea185446afb482efdd4530b0d8b7f971b73f283a79416661ba8315ac58d2b7644d6ac6a88e96d33e9065ee961bdc378c305bb2fafb7eb1badeb50ab41027d6082bac05d6985c2eee98fcd7f175b9da272d006e03616a2ced749e7d8d2323becf9b0e3813c6aad6bafa040e2bb6194fbfc4a648cdb3c42ccfa0c65881dda7db1005671f62b7d1339242b17e73fdf10c65487f90803df30807916ecc75f0193710033459aac77e53aea8a01232546b38fceb2b3378f38b2e032eb31bbfa195f603ecf1248919cbc6999800e023e4cb8f422127f09b40279c0104b45f9c7a154677ed7b63f0185a303937059f3c94cde72dc94afc0792c33a11e440ef819472b2c5e41ad3cadd0f7c6f5e465711b42c626a66ed36a747d8a98b78890ae5539d5e59fb31e473914475a34e62f861172b030a05a326be398d185235718b9eb57c6a5d7e94043b501f95aa841551486c43e90a673be7b0cef4c9451ee0ca06fbcd7a748c3677b532cd54980d13dcbd795762b6fe898c83f9bac49f982526a68f103c420e25c343a39af45cdfa73c478de015c6f984d58edeebd9aa764293beed2fbc94201cc75ecdcef1e14f9b4fdbd01eb6a0b2f0944238d1c977bb9369412dbacb4d0242e3138b46bd48f21075bee8942e3ac635886918802fcdb62911a996a6ed8b597fdc85f475ac0fa0a7c80620dabb1f3ee78aaf48c23dfb66d5da89991b4c347b26834785a24aa950f7a90f3c8c21631620fef561ef93dc83146cd188a59d2f0f15762a631bbeff0c31ee461a061b47aedea53e9916c7b61b50ac360c6b1266a95a583fee8da5258928a99f17fd79a5e6555220fbb3260a5a9bf4c98534a025d118a989d05bb325c4c8e23ee83cc1071bee00e5095bb818c3731ed59a0de3c93dcfb65db71d9e003e70b886216c549d8fabb4f88b1a2f3a0c9273019d9b4fa5b4deeda82aa1c6936d959288b37c35bb79c291f7f65d26db221a00417a2f1aeaae58631c2f4b5ac191ec53442fb32e080cc7928edc4c74fe813db6ac488e5a8491206adf1979965c539a10db11c3a4f873a29f2af430964aacae1aee35335ad938deeaec740ab7d7f6b2e97142e188589644adaa111ccff6e34ab9243041aecdbbaa3cb70cf59a318dedf4d86feb5fb04a686b3b3648d1dcef527b072baf1dbac3d9417223434bae73d60fa52bb1f7a3c6cd30a21598c66afbe74a747be94bf2bd55f653e7c6182124fe59fea3f24d14c95c6dda08880ba24903c5a0a76643a13f5cac670baca162d8e81f2ef78f95f84b03798321be8aaea13ae890b84b558f418b2f5bf0a7143fed099dfea2e78f6aa121dadbca1c4d5e09af439145ee52446a7df90af39b5cf1440da28370f95a5', '2026-12-24 22:25:37.766504+00', NULL);
INSERT INTO public.scim_group_members VALUES
	('harbor', '8UylDJI_LRSbFvaw0Qt2js-tTI3SL3ZZZisH0AaTWNg', 'Emjz8xGbbL_gCvnUtcqrtAo8pHRUrYM91AVf-DEvGPk');
INSERT INTO public.scim_groups VALUES
	('harbor', '8UylDJI_LRSbFvaw0Qt2js-tTI3SL3ZZZisH0AaTWNg', 'Clerks', '{"displayName": "Clerks"}', '2026-12-24 22:25:40.390678+00', '2026-12-24 22:25:40.390678+00');
INSERT INTO public.scim_users VALUES
	('harbor', 'Emjz8xGbbL_gCvnUtcqrtAo8pHRUrYM91AVf-DEvGPk', 'usr_thhakabq7mxxf0cy57kbcgmb1t', 'clerk@harbor.example', 'clerk@harbor.example', true, '{"active": true, "userName": "clerk@harbor.example"}', '2026-12-24 22:25:40.198268+00', '2026-12-24 22:25:40.198268+00', NULL);
INSERT INTO public.seats VALUES
	('lic_58p4cm7nk26c1wmpfghg3wfng1', 'usr_46v4rds2aqxf66nnjd1frsf4yf', 'harbor', '2026-12-24 22:25:40.773237+00');
INSERT INTO public.sessions VALUES
	('ses_efqgyg5br6yy6j5wzp8armaja8', 'usr_46v4rds2aqxf66nnjd1frsf4yf', '\x8c066112df573ad3119e0d6e4fd0116a8e95dcd175361193282570ca1cb46c31', '{pwd}', '2026-12-24 22:25:39.360329+00', NULL, '127.0.0.1', 'curl/7.88.1', '2026-12-24 22:25:39.360329+00', '2026-12-24 22:25:39.560135+00', '2027-01-07 22:25:39.56013+00', NULL, NULL),
	('ses_9mcwvdjn8xwjjw12wf1k3w3573', 'usr_czmhnmc4b2rthypvwgwnvdryw3', '\x3d7076194edba8f219f3d5a4e4874d3936ee251f27934f7c624168a9833f6595', '{pwd}', '2026-12-24 22:25:41.813705+00', NULL, '127.0.0.1', 'curl/7.88.1', '2026-12-24 22:25:41.813705+00', '2026-12-24 22:25:41.842118+00', '2027-01-07 22:25:41.842146+00', '2026-12-24 22:25:41.968431+00', NULL),
	('ses_870ewfqj9p63z4k2wy9nw56v9r', 'usr_0hwz10hbxvery1h2fxw9zjqtwe', '\xfcd46b8c09274dd9009bca9fb97a8a183773017ac486dac8aaba8aba8ada1384', '{pwd,otp,mfa}', '2026-12-24 22:25:42.273024+00', NULL, '127.0.0.1', 'curl/7.88.1', '2026-12-24 22:25:42.273024+00', '2026-12-24 22:25:42.280586+00', '2027-01-07 22:25:42.2806+00', NULL, NULL);
INSERT INTO public.signing_keys VALUES
	('jyTTPli3IkWm4XO7xw0Nj1TZoAI81JQIzMa7lE0F0oQ', 'ES256', '{"x": "m3rRvq6YaxTsj9aafeEQwpZ7GFjlEJwdcFOeFTOM6rM", "y": "Q1QON2vhB-S9Dzhqo_27qu_L1zhlURRxWDhr9gGCWJU", "crv": "P-256", "kty": "EC"}', '\x01247bcdbba9428b5d00377369676e696e672d6b65793a6a795454506c6933496b576d34584f377877304e6a31545a6f414938314a51497a4d61376c453046306f51bc0b7c59a34db58d3c334f7246254bd92d18c5fe2a4eab9885469d7d34adb6d257a7b624ca0693db3dc16b49f397d954a8117342f4b0164e3620d2a6b7716a8b6cc75b96cabe9130d48f48e798a8481130c16d39b28a3b102f46d6d53def5d05933811052180f43a96359525d2fa9f090c06173b42a40b679fb67e3fe3eab8d086251eb4a3d976d3bf4f94d29c2b73afeb64dda0d0a419f42b7fd4bf557cb85b74e26988cbb3', '2026-12-24 22:25:36.974957+00', NULL, NULL, NULL, 3600, '2026-12-24 22:25:36.974957+00', 'SigningKey/keystead/elliptic'),
	('zwRWccu-iBWlpExJOCRekFrCuhDy6iRTS8x2HkUe6b8', 'ES256', '{"x": "IiO_XqZDpZwzOmfwi0MpxICwRPY3YeP3iqQMg5PQxIA", "y": "ov20ejW9WmGnKdeUMAtxHDeJIMv99rjGI1oei2ot7ds", "crv": "P-256", "kty": "EC"}', '\x01247bcdbba9428b5d00377369676e696e672d6b65793a7a7752576363752d6942576c7045784a4f4352656b467243756844793669525453387832486b5565366238d43ba0297510d9c26d3df505b34d3d08659b630a9cdc52a5db812a955d841b40e71d4231cb0e9bf82859c000cacce89d1a695b3c31a4840fcc640bf29bf3139055719e60d85d20510fad2febc06ef901e98f68eda7144b8f59514afc9a1b95f54c3f58848f10a67550cba62d556822276c5345b5fe8a12ad39a99dd5ab413fdb09260f7d9f37b7381d1a08fffb19b44966008b668ce47687539e16279ebe5805baa731fe4961', '2026-12-24 22:25:36.974957+00', '2026-12-24 22:25:36.974957+00', NULL, NULL, 3600, '2026-12-24 22:25:36.974957+00', 'SigningKey/keystead/elliptic'),
	('7JsYZVLyPTigX5vJJ2JN6sAvJeSgzsz09IseNxgFvmE', 'RS256', '{"e": "AQAB", "n": "5tjCltSGSKz7WYynafRqwB58QvdU2SM0y-xkVs_0UtymCkD6KJgPZmSbm2bUvZkV53C_eyFc0OOUo4vXi788DckukG3I-WDDOLPJUa5xYv5pXd1OalCdIjAE_HEl6fAvE9nYxmZUPwrJ3EtKogsVIHX8TXgI2KocuDk-V9T1zkjnS_b7uJA8PQ_07iULUKuucy8tQyEUHzp26ljr_vy3Z6H1-39QczymIacuEb6_4YZAGLDBU2ZbQ3h7Ry79GjBb5iFvFfCssGyb1WdL99PYD03ImY5_zvnxDTguxenpYZLm6izQ8UOx4qYDUWgw0Y2gh1kvLRLg9y_sJCKGvIIkQQ", "kty": "RSA"}', '\x01247bcdbba9428b5d00377369676e696e672d6b65793a374a73595a564c79505469675835764a4a324a4e367341764a6553677a737a30394973654e786746766d45ed6b97d9033de86c1dff9aec7c7f4ad063619a54cfcfd8de40f8c80c974f8088d19d131137bea49b59723731194f1e22d599c570f692746fb59c624e71e241572b59d5348702fd4cf7d067e27cc8805a75074325d2251330a1bef5e68cc8b0f8545c71d0ce7fb1f3aa8fd56fa4332fb73880bf3d9bf0abc37042c5bfce1ba5e43372ad740b3bb7e71445a9bb730630192e2c40ebe309d74fed76e70abac07fed62fdec6f0548b6972590e045158f59416a8751d19c6089040674c0ef34439ffa10217da246032d5951d4453296999ff84ffd11feeafd090a26b2de8a14f054a78278a3ec5b4e51a12cab927a14d7561d2dae5bd073e5794a02b8d6cb31147ab55df7693341a33411168e5ffafbe9ca96e9c8b058f319b97407b8938dada520457b641e83e9aa9aa9f9ffc40256768146a62f89a397d038768b882173402b5013c456f7b384aaa0eba054614e38721539c61ef031b10d0845ffe30f3b3bacdb1a020ddd67bfcae789820d194384feccd040e00f8d143215f26b6f394b3f0810c5ede152e088bdc0759327cf8cd1b0aa9b5293ae78b20797a373ab2136ac9703cb41c96b294f45713efb1ea521450257270a2cef31658843dc92b4e361ca6b90347c45522cf1c2fc85172e918da9dedbac3ac52cf4517075c8671290143fc62dbe5507b44baea490f63918bbb6fe4d8238a5ab47ca9f5954e38bf4876fc8b932954fa68fb796bb2a19bf4e9b6a0cef55cfb575ddfc9e12d19f74a6492fa17736d81e6f536e5ebf19b23f3bec54a343083f1b876e60e61f83899c8dafa8b6fba01c257a672827cd0fef7e182042b75da023bd45eb481f0311a2d0d1d167d05665e8b457c2a8d0661c7ee379560c6cfc0e24dfb5667f192e57828f5e398adc68762ae7255b58c8855e38b20ed60b35f5865e3fefc7c6c57d53d26478b335a8acf7578c3056994f2bc270f6e11a0df78d3e5a29b66a9428bef5250a40d7a59fd4b858bbbc7aece666e20d625c0008b02b46640132ac2e196de0b8031274066ee37d8b59bdc42c38b2ae6c95bf642e873ed517978a11c6131a11a0b393a5987502f068f635daec47cac4fa6ac3a379b846582418652f404a5318a511e9e4ef88b736e037e6fb0dd97ebc3d453c1c12f6e52bd129e6248fc76688c69dbb48f10c252258d4e5e27faa33f3e61d8f9130b6dd931c65ba572fd6a2b062f48c0b265e14f1abd422a32d753f54a448b7a2407a64c3ecb8d409700fb2711db8009cd98ed1b16b061f6bcda6bd7d3c4f3ab48af477d627df4d50542e987b32301ae73767f6c18489f449b65da722d4fc9ab251b33f0ac8c412a3e89d0ec88f8c7daf926b0e784385dd0673fbbda8680bf25607d5c135d50d60d0298bb35fae508d8c3f4b1a194ab2576d67d023473b49b39ab23e8e2176cbf9ab1d3978b604db039b552b25ef821d6b1cda68e1afe15a0832ee31ee30ccf04c7856ce1851f286c1b4f41aa9edb246dfd5261e721fb4638f94bd911f280faf3bcbb92cb2e3cd5ef3ac0516d821cf137ddeb6cc32f58053935c0c928883fd9c5bebcf1f82c36f8f7aa06a28972633213f85a5532c8fab78809533a3b9cb46e38ebc707dc1135c00994e5f8401fc8399fd2538ce2718b3ab7c9a4529268323c9ee78dc87761cc1f5c8c60d836e2e7b031db73e89c004377ab285c053eb7de64a486886b577bd2554ff168d096e664c509cfbbe7f03f7c8e475afa0dcb720ae8077d0b66ff0aee4d2e48beac4', '2026-12-24 22:25:37.567511+00', NULL, NULL, NULL, 3600, '2026-12-24 22:25:37.567511+00', 'SigningKey/keystead/default'),
	('zyQ8h9kzU2D8ulB60Z943s8tms_WVjtAoLoHRaQItfc', 'RS256', '{"e": "AQAB", "n": "w-360GnBKDKvfPpRC4EwERrzOCvYQ2Z5sbflA8dNi03u7l6vDL72G4RYJp5n45VbgtCNObUUAi_5eGzPzOIxF3vSDXrC4TVXF1c6O_F6eDJgxdmA_8AhLoi7bQe5dQKphfjp_bw73Edab_2F-GMbiKOP1cAIYPPlIibit-7OJvUI8Vx4WdGc-oRJ-F2nVPI4bIxuY93Y-l_wTox90Rrx0HzgcLQjoc6WmaIAOltTfgrdsOKD-QaBdWbMoZMKHb70Py2umnjeQS9scAprF7fCK1GVsrPeGq5lqr5Ap8cxfJNf1wXByXKym8G1eFZrewgs7XEMtIg0h1lj9s63F3x6-w", "kty": "RSA"}', '\x01247bcdbba9428b5d00377369676e696e672d6b65793a7a79513868396b7a55324438756c4236305a3934337338746d735f57566a74416f4c6f48526151497466632b2f84e503cb8a2a8658795fff7624f9ed3c30c801ba401d0b696ae918cb75ec4b532d9d7e3d3b9bf87d333edb6763df5d1d15d4165e72a3420caf1f608815d9a09dc8153caa26c5776f9bb2fd7cc5629a7759fa23870c919e6c55794a06f27ff4df6f712b77859505157599c14c63a409bedc14f43cc157453968de42a52fc8d5155fced3dad3b77a40774999bedf2a9d4b57502cf39d1978c2a1e57ec62a0a569dff42107f592f93cef6bbed0930006c8c486d598888609b37486daaff695b6e6fbd7bb66eacdaef483b8e095cfa4347d53f98168bf25a735876e398565e183c421f01eca7926912d47740ea48c6b920ca42c174aef399f7a628f3f1749957a10348a9aba162e8110f8488dc77e691dab3d7d18b670d030d2208137d20bd092333ecd37a7cf8235322d7ca8af81d9044a9ebe624fad058a1f9180204b89e8aa717a9f35db29b83b3366e65dae2b7ca8e40e20f260e83a25284747d413e8297bb03fdff587426a3cc0c82e9484e8756ed41af5d9095ff0650e8d507c98dbce11bd27d7240b82cc6aadff5441a74744ed0c405099ca1d2d9e0a2a11213e4e53c43b041f43157cf4c0ca0b650262b4833736b8cea14cac5d92f7c31a46a5251f9b0ef80964c980651fa9384b14682f109cd1997b04d1cb3f08a511e1861592e16382eb1b8c53edda4d5258c029f12becdd7e962f5cab1bba1854634a42e85a5049a11d5ed5d377a394d43ec5857738426bb5125820f6cf84f389ef90c44e18355c697a3b582b6dad892201f89b0b868586a13be874129f7cc1a2848f7bcef99c7a95455f08b206f58d203580960ccb914e738decee64d89092a9000e9c21252745fc4a290a34902e7ba6f306f7753579845aa29a9f631fd8f9d7cdfe9cd6e258b3b0364fae41ab5393735fc657c1835808c6e6971ab397fbe22af48a7602b4549bcd77fe51b7b8bf2e4d5ad33c39bae0ab5d83ce70d70916763e95e67cf14c1407af89a254d9fec1e54b4b8404aa496a284ed5114fcb29adc20e53fa0552f968f513431cc3a808902afcf41ce60bd32e1284730d2cf1a5e4746ea0d884f7dd86990cd76004daa67e32389ca1222863f6fa6ae6fc1082865dbc54499cf4458dcdb1d1bb9472815406870f9880cecae0aac3acb61db658d581d8db1b3f6ae5a4cdad075cf48e5eb824f3eb4caccac82221b3d82f61d20ff468155631a299f613aa161c0a30e769bb93aef7813767ef312f2a2098a18e4f3c5b4277ad73a1b0bda830f06e87d55b529e24362fd1a0e8e5080fb9618f78b8da31b96176ef965da5fae384880e957494a227d53bc034eafe34ea7b1d8d69b985f67985226d3b8365c654d5204aedd47f58341c1563ed956c697011d014b3aafcb47e4374a9821b509a163fd2cf82d1cdfad60c1d18487b8f8e6bbf63304b948a913676dcadba4f694fc2a156585c8b81b9e2eae19765df670b161b3afe026d9556e902dc80348ea28855087336c3bc5bcf81e8a8152e9a37b012dd35fdee3007978ae208721916b6f5697c3bf70bcaeabd31070600836d578447ec66e7f0c063652b67402e01944995408a8a8e3696d23a3bf3159b5d90f3a90acffe9d58256e913465438d3b78f20aa702272fd5d201b88a8ef131087821dc25b40c89fc34940571e1aeb4a7e251383266f1b6424efb66101c7240801da5f27a69207da077064212c8a7a566d14124b7c6f88c88560e792e92d27b873595375295a69277382410fccf2ea1b486b', '2026-12-24 22:25:37.567511+00', '2026-12-24 22:25:37.567511+00', NULL, NULL, 3600, '2026-12-24 22:25:37.567511+00', 'SigningKey/keystead/default');
INSERT INTO public.sinks VALUES
	('webhook:127.0.0.1:-zKdEVF4', '2026-12-24 22:25:38.214509+00', NULL, '2026-12-24 22:26:00.392429+00', NULL);
INSERT INTO public.tickets VALUES
	('\x3395f442bc6407cb09347da551667fa5b1d82829a91440cce22be12b62f70f9d', 'null', '2026-12-24 22:30:40.004754+00', '2026-12-24 22:25:40.152155+00'),
	('\x1eb32e2c29e183247a3f81aa822f826c2f3c78c105347cc54d4d557e44537e64', 'null', '2026-12-24 22:30:40.610918+00', '2026-12-24 22:25:40.750438+00');
INSERT INTO public.usage_reports VALUES
	('harbor', 'first', '{"metric": "filings", "node_id": "coast", "quantity": 3, "module_code": "customs", "idempotency_key": "first"}', '2026-12-24 22:25:40.839991+00');
INSERT INTO public.usage_totals VALUES
	('lic_kqzkkz1g2xvwnzp86jmkk5w38p', 'filings', 'harbor', 3);
INSERT INTO public.users VALUES
	('usr_0hwz10hbxvery1h2fxw9zjqtwe', 'totp@example.com', '2026-12-24 22:25:36.079892+00', 'totp', NULL, NULL, NULL, NULL, NULL, NULL, 'user', 'active', NULL, '2026-12-24 22:25:36.079892+00', '2026-12-24 22:25:36.079892+00', NULL, false, NULL, NULL),
	('usr_czmhnmc4b2rthypvwgwnvdryw3', 'admin@example.com', '2026-12-24 22:25:36.420571+00', 'admin', NULL, NULL, NULL, NULL, NULL, NULL, 'admin', 'active', NULL, '2026-12-24 22:25:36.420571+00', '2026-12-24 22:25:36.420571+00', NULL, false, NULL, NULL),
	('usr_46v4rds2aqxf66nnjd1frsf4yf', 'demo@harbor.example', '2026-12-24 22:25:35.469946+00', 'demo', NULL, NULL, NULL, NULL, NULL, NULL, 'user', 'active', 'harbor', '2026-12-24 22:25:35.469946+00', '2026-12-24 22:25:35.469946+00', NULL, false, NULL, NULL),
	('usr_thhakabq7mxxf0cy57kbcgmb1t', 'clerk@harbor.example', '2026-12-24 22:25:40.198268+00', 'clerk@harbor.example', NULL, NULL, NULL, NULL, NULL, NULL, 'user', 'active', NULL, '2026-12-24 22:25:40.198268+00', '2026-12-24 22:25:40.198268+00', NULL, false, NULL, NULL);
INSERT INTO public.vault VALUES
	(true, '\x01247bcdbba9428b5d0008686173682d6b65795e92a68ce4e97fc10901e9570f53d56bab7d5525b43ec0064e3de5c11d9b83ed7fe27b212a6d62dd611692452b6162bca5141aa4d8a8723bd94e0869');
INSERT INTO public.workspace_domains VALUES
	('harbor.example', 'harbor');
INSERT INTO public.workspaces VALUES
	('harbor', 'Harbor Logistics', 'active', '{"sessions": {"concurrent": null, "idleSeconds": null, "absoluteSeconds": null}, "namespaces": [], "requireMfa": false}', 'Workspace/keystead/harbor', '2026-12-24 22:25:37.602275+00', false);
SELECT pg_catalog.setval('public.assignment_history_position_seq', 3, true);
SELECT pg_catalog.setval('public.events_position_seq', 56, true);
SELECT pg_catalog.setval('public.inbox_rejects_position_seq', 1, false);
ALTER TABLE ONLY public._sqlx_migrations
    ADD CONSTRAINT _sqlx_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.agencies
    ADD CONSTRAINT agencies_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.agency_members
    ADD CONSTRAINT agency_members_pkey PRIMARY KEY (agency_id, user_id);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_hash_key UNIQUE (hash);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.assignment_history
    ADD CONSTRAINT assignment_history_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.assignments
    ADD CONSTRAINT assignments_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.authorizations
    ADD CONSTRAINT authorizations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.barred_identities
    ADD CONSTRAINT barred_identities_pkey PRIMARY KEY (workspace_id, fingerprint);
ALTER TABLE ONLY public.broker_handovers
    ADD CONSTRAINT broker_handovers_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.broker_users
    ADD CONSTRAINT broker_users_pkey PRIMARY KEY (provider_id, issuer, subject);
ALTER TABLE ONLY public.client_secrets
    ADD CONSTRAINT client_secrets_pkey PRIMARY KEY (client_id, hash);
ALTER TABLE ONLY public.client_uses
    ADD CONSTRAINT client_uses_pkey PRIMARY KEY (client_id);
ALTER TABLE ONLY public.clients
    ADD CONSTRAINT clients_owner_key UNIQUE (owner);
ALTER TABLE ONLY public.clients
    ADD CONSTRAINT clients_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.cluster_issuers
    ADD CONSTRAINT cluster_issuers_pkey PRIMARY KEY (issuer);
ALTER TABLE ONLY public.consents
    ADD CONSTRAINT consents_pkey PRIMARY KEY (user_id, client_id, confined_to);
ALTER TABLE ONLY public.counters
    ADD CONSTRAINT counters_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.declarations
    ADD CONSTRAINT declarations_pkey PRIMARY KEY (owner);
ALTER TABLE ONLY public.decoy_passwords
    ADD CONSTRAINT decoy_passwords_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (sink, "position");
ALTER TABLE ONLY public.device_authorities
    ADD CONSTRAINT device_authorities_pkey PRIMARY KEY (generation);
ALTER TABLE ONLY public.device_certificates
    ADD CONSTRAINT device_certificates_pkey PRIMARY KEY (serial);
ALTER TABLE ONLY public.device_sessions
    ADD CONSTRAINT device_sessions_pkey PRIMARY KEY (session_id);
ALTER TABLE ONLY public.devices
    ADD CONSTRAINT devices_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.due_invitations
    ADD CONSTRAINT due_invitations_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.factors
    ADD CONSTRAINT factors_credential_id_key UNIQUE (credential_id);
ALTER TABLE ONLY public.factors
    ADD CONSTRAINT factors_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.failures
    ADD CONSTRAINT failures_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.familiar_origins
    ADD CONSTRAINT familiar_origins_pkey PRIMARY KEY (user_id, hash);
ALTER TABLE ONLY public.former_token_lifetimes
    ADD CONSTRAINT former_token_lifetimes_pkey PRIMARY KEY (seconds);
ALTER TABLE ONLY public.grants
    ADD CONSTRAINT grants_agency_id_workspace_id_key UNIQUE (agency_id, workspace_id);
ALTER TABLE ONLY public.grants
    ADD CONSTRAINT grants_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.identities
    ADD CONSTRAINT identities_pkey PRIMARY KEY (provider_id, issuer, subject);
ALTER TABLE ONLY public.inbox
    ADD CONSTRAINT inbox_pkey PRIMARY KEY (source, event_id);
ALTER TABLE ONLY public.inbox_rejects
    ADD CONSTRAINT inbox_rejects_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.inbox_rejects
    ADD CONSTRAINT inbox_rejects_stream_sequence_published_at_key UNIQUE (stream, sequence, published_at);
ALTER TABLE ONLY public.invited_members
    ADD CONSTRAINT invited_members_pkey PRIMARY KEY (workspace_id, email);
ALTER TABLE ONLY public.key_rings
    ADD CONSTRAINT key_rings_pkey PRIMARY KEY (algorithm);
ALTER TABLE ONLY public.legal_acceptances
    ADD CONSTRAINT legal_acceptances_pkey PRIMARY KEY (user_id, document, version);
ALTER TABLE ONLY public.links
    ADD CONSTRAINT links_hash_key UNIQUE (hash);
ALTER TABLE ONLY public.links
    ADD CONSTRAINT links_pkey PRIMARY KEY (user_id, purpose);
ALTER TABLE ONLY public.logout_notices
    ADD CONSTRAINT logout_notices_pkey PRIMARY KEY (session_id, client_id);
ALTER TABLE ONLY public.mail_queue
    ADD CONSTRAINT mail_queue_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.member_invitations
    ADD CONSTRAINT member_invitations_group_id_email_key UNIQUE (group_id, email);
ALTER TABLE ONLY public.member_invitations
    ADD CONSTRAINT member_invitations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_pkey PRIMARY KEY (workspace_id, user_id);
ALTER TABLE ONLY public.modules
    ADD CONSTRAINT modules_pkey PRIMARY KEY (code);
ALTER TABLE ONLY public.nodes
    ADD CONSTRAINT nodes_pkey PRIMARY KEY (workspace_id, id);
ALTER TABLE ONLY public.passwords
    ADD CONSTRAINT passwords_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.pending_sign_ins
    ADD CONSTRAINT pending_sign_ins_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY public.provider_health
    ADD CONSTRAINT provider_health_pkey PRIMARY KEY (provider_id);
ALTER TABLE ONLY public.providers
    ADD CONSTRAINT providers_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.recovery_codes
    ADD CONSTRAINT recovery_codes_pkey PRIMARY KEY (user_id, hash);
ALTER TABLE ONLY public.rotation_requests
    ADD CONSTRAINT rotation_requests_pkey PRIMARY KEY (algorithm);
ALTER TABLE ONLY public.saml_keys
    ADD CONSTRAINT saml_keys_pkey PRIMARY KEY (provider_id, signs_from);
ALTER TABLE ONLY public.scim_group_members
    ADD CONSTRAINT scim_group_members_pkey PRIMARY KEY (workspace_id, group_id, scim_user_id);
ALTER TABLE ONLY public.scim_groups
    ADD CONSTRAINT scim_groups_pkey PRIMARY KEY (workspace_id, id);
ALTER TABLE ONLY public.scim_users
    ADD CONSTRAINT scim_users_pkey PRIMARY KEY (workspace_id, id);
ALTER TABLE ONLY public.scim_users
    ADD CONSTRAINT scim_users_user_id_workspace_id_key UNIQUE (user_id, workspace_id);
ALTER TABLE ONLY public.seats
    ADD CONSTRAINT seats_pkey PRIMARY KEY (assignment_id, user_id);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_cookie_hash_key UNIQUE (cookie_hash);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.settings
    ADD CONSTRAINT settings_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (kid);
ALTER TABLE ONLY public.sinks
    ADD CONSTRAINT sinks_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.tickets
    ADD CONSTRAINT tickets_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY public.usage_reports
    ADD CONSTRAINT usage_reports_pkey PRIMARY KEY (workspace_id, idempotency_key);
ALTER TABLE ONLY public.usage_totals
    ADD CONSTRAINT usage_totals_pkey PRIMARY KEY (assignment_id, metric);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_email_key UNIQUE (email);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.vault
    ADD CONSTRAINT vault_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.workspace_domains
    ADD CONSTRAINT workspace_domains_pkey PRIMARY KEY (domain);
ALTER TABLE ONLY public.workspaces
    ADD CONSTRAINT workspaces_pkey PRIMARY KEY (id);
CREATE INDEX agency_members_user_id_idx ON public.agency_members USING btree (user_id);
CREATE INDEX api_keys_user_id_id_idx ON public.api_keys USING btree (user_id, id);
CREATE INDEX api_keys_workspace_id_id_idx ON public.api_keys USING btree (workspace_id, id);
CREATE INDEX assignment_history_workspace_id_position_idx ON public.assignment_history USING btree (workspace_id, "position");
CREATE INDEX assignments_by_end ON public.assignments USING btree (valid_until) WHERE (withdrawn_at IS NULL);
CREATE UNIQUE INDEX assignments_in_force ON public.assignments USING btree (workspace_id, node_id, module_code) WHERE (withdrawn_at IS NULL);
CREATE INDEX assignments_owner_idx ON public.assignments USING btree (owner);
CREATE INDEX authorizations_client_id_idx ON public.authorizations USING btree (client_id);
CREATE INDEX authorizations_session_id_idx ON public.authorizations USING btree (session_id);
CREATE INDEX authorizations_workspace_id_idx ON public.authorizations USING btree (workspace_id);
CREATE INDEX broker_users_remove_at_idx ON public.broker_users USING btree (remove_at) WHERE (remove_at IS NOT NULL);
CREATE INDEX broker_users_user_id_idx ON public.broker_users USING btree (user_id);
CREATE INDEX consents_client_id_idx ON public.consents USING btree (client_id);
CREATE INDEX deliveries_position_idx ON public.deliveries USING btree ("position");
CREATE INDEX deliveries_sink_subject_position_idx ON public.deliveries USING btree (sink, subject, "position") WHERE (retry_at IS NOT NULL);
CREATE INDEX device_certificates_device_id_idx ON public.device_certificates USING btree (device_id);
CREATE INDEX device_certificates_expires_at_idx ON public.device_certificates USING btree (expires_at);
CREATE INDEX device_sessions_device_id_idx ON public.device_sessions USING btree (device_id);
CREATE UNIQUE INDEX devices_in_use ON public.devices USING btree (user_id, workspace_id, fingerprint) NULLS NOT DISTINCT WHERE (revoked_at IS NULL);
CREATE INDEX devices_user_id_id_idx ON public.devices USING btree (user_id, id);
CREATE INDEX devices_workspace_id_id_idx ON public.devices USING btree (workspace_id, id);
CREATE INDEX events_by_actor ON public.events USING btree (actor, "position");
CREATE INDEX events_by_subject ON public.events USING btree (subject, "position");
CREATE INDEX events_by_time ON public.events USING btree (occurred_at);
CREATE INDEX events_by_workspace ON public.events USING btree (workspace_id, "position") WHERE (workspace_id IS NOT NULL);
CREATE INDEX events_of_sign_ins ON public.events USING btree (occurred_at) INCLUDE (name) WHERE (name = ANY (ARRAY['user.logged_in'::text, 'user.login_failed'::text, 'user.mfa_challenge_failed'::text]));
CREATE INDEX events_undispatched ON public.events USING btree ("position") WHERE (dispatched_at IS NULL);
CREATE INDEX factors_user_id_idx ON public.factors USING btree (user_id);
CREATE UNIQUE INDEX factors_user_id_kind_idx ON public.factors USING btree (user_id, kind) WHERE (kind <> 'passkey'::text);
CREATE INDEX grants_workspace_id_idx ON public.grants USING btree (workspace_id);
CREATE INDEX identities_by_last_login ON public.identities USING btree (provider_id, last_login_at);
CREATE INDEX identities_user_id_idx ON public.identities USING btree (user_id);
CREATE INDEX identities_workspace_id_email_idx ON public.identities USING btree (workspace_id, email);
CREATE INDEX inbox_received_at_idx ON public.inbox USING btree (received_at);
CREATE INDEX inbox_status_of_happened_at_idx ON public.inbox USING btree (status_of, happened_at) WHERE (status_of IS NOT NULL);
CREATE INDEX invited_members_created_at_idx ON public.invited_members USING btree (created_at) WHERE (NOT mailed);
CREATE INDEX invited_members_email_idx ON public.invited_members USING btree (email);
CREATE INDEX links_expires_at_idx ON public.links USING btree (expires_at);
CREATE INDEX logout_notices_due_at_idx ON public.logout_notices USING btree (due_at);
CREATE INDEX mail_queue_due_at_idx ON public.mail_queue USING btree (due_at);
CREATE INDEX member_invitations_email_idx ON public.member_invitations USING btree (email);
CREATE INDEX member_invitations_id_idx ON public.member_invitations USING btree (id) WHERE (mailed_for IS DISTINCT FROM expires_at);
CREATE INDEX members_user_id_idx ON public.members USING btree (user_id);
CREATE INDEX nodes_workspace_id_parent_id_idx ON public.nodes USING btree (workspace_id, parent_id);
CREATE INDEX passwords_kind_idx ON public.passwords USING btree (kind);
CREATE INDEX pending_sign_ins_session_id_idx ON public.pending_sign_ins USING btree (session_id);
CREATE INDEX pending_sign_ins_user_id_idx ON public.pending_sign_ins USING btree (user_id);
CREATE INDEX scim_group_members_workspace_id_scim_user_id_idx ON public.scim_group_members USING btree (workspace_id, scim_user_id);
CREATE UNIQUE INDEX scim_groups_workspace_id_lower_idx ON public.scim_groups USING btree (workspace_id, lower(display_name));
CREATE INDEX scim_users_workspace_id_email_idx ON public.scim_users USING btree (workspace_id, email);
CREATE INDEX scim_users_workspace_id_expr_idx ON public.scim_users USING btree (workspace_id, ((attributes ->> 'externalId'::text)));
CREATE UNIQUE INDEX scim_users_workspace_id_lower_idx ON public.scim_users USING btree (workspace_id, lower(user_name)) WHERE (deleted_at IS NULL);
CREATE INDEX seats_user_id_workspace_id_idx ON public.seats USING btree (user_id, workspace_id);
CREATE INDEX sessions_by_age ON public.sessions USING btree (created_at, id) WHERE (ended_at IS NULL);
CREATE INDEX sessions_confined_to_idx ON public.sessions USING btree (confined_to) WHERE (confined_to IS NOT NULL);
CREATE INDEX sessions_user_id_idx ON public.sessions USING btree (user_id);
CREATE INDEX tickets_expires_at_idx ON public.tickets USING btree (expires_at);
CREATE INDEX usage_reports_reported_at_idx ON public.usage_reports USING btree (reported_at);
CREATE INDEX users_by_email ON public.users USING btree (email COLLATE "C") WHERE (erased_at IS NULL);
CREATE INDEX users_by_name ON public.users USING btree (lower(name) COLLATE "C", email COLLATE "C");
CREATE INDEX users_by_status ON public.users USING btree (status, email COLLATE "C") WHERE ((status <> 'active'::text) AND (erased_at IS NULL));
CREATE INDEX users_by_status_and_name ON public.users USING btree (status, lower(name) COLLATE "C", email COLLATE "C") WHERE (status <> 'active'::text);
CREATE INDEX users_id_idx ON public.users USING btree (id) WHERE (waitlisted_at IS NOT NULL);
CREATE INDEX users_who_are_admins ON public.users USING btree (email COLLATE "C") WHERE (role = 'admin'::text);
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.assignments FOR EACH ROW EXECUTE FUNCTION public.announce_change('workspaces', 'workspace_id');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.client_secrets FOR EACH ROW EXECUTE FUNCTION public.announce_change('clients', 'client_id');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.clients FOR EACH ROW EXECUTE FUNCTION public.announce_change('clients', 'id');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.cluster_issuers FOR EACH ROW EXECUTE FUNCTION public.announce_change('cluster_issuers', '');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.modules FOR EACH ROW EXECUTE FUNCTION public.announce_change('modules', '');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.nodes FOR EACH ROW EXECUTE FUNCTION public.announce_change('workspaces', 'workspace_id');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.providers FOR EACH ROW EXECUTE FUNCTION public.announce_change('providers', '');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.rotation_requests FOR EACH ROW EXECUTE FUNCTION public.announce_change('keys', '');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.seats FOR EACH ROW EXECUTE FUNCTION public.announce_change('seats', 'user_id');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.settings FOR EACH ROW EXECUTE FUNCTION public.announce_change('settings', '');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.signing_keys FOR EACH ROW EXECUTE FUNCTION public.announce_change('keys', '');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.vault FOR EACH ROW EXECUTE FUNCTION public.announce_change('vault', '');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.workspace_domains FOR EACH ROW EXECUTE FUNCTION public.announce_change('workspaces', 'workspace_id');
CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON public.workspaces FOR EACH ROW EXECUTE FUNCTION public.announce_change('workspaces', 'id');
CREATE TRIGGER keep_rows BEFORE DELETE OR UPDATE ON public.assignment_history FOR EACH ROW EXECUTE FUNCTION public.keep_history();
CREATE TRIGGER keep_table BEFORE TRUNCATE ON public.assignment_history FOR EACH STATEMENT EXECUTE FUNCTION public.keep_history();
CREATE TRIGGER remember_token_lifetime AFTER DELETE OR UPDATE ON public.clients FOR EACH ROW EXECUTE FUNCTION public.remember_token_lifetime();
CREATE TRIGGER withdraw_invitations AFTER INSERT OR DELETE OR UPDATE ON public.agency_members FOR EACH ROW EXECUTE FUNCTION public.withdraw_invitations('agency_id', 'admin');
CREATE TRIGGER withdraw_invitations AFTER INSERT OR DELETE OR UPDATE ON public.members FOR EACH ROW EXECUTE FUNCTION public.withdraw_invitations('workspace_id', 'owner');
ALTER TABLE ONLY public.agency_members
    ADD CONSTRAINT agency_members_agency_id_fkey FOREIGN KEY (agency_id) REFERENCES public.agencies(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.agency_members
    ADD CONSTRAINT agency_members_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.assignment_history
    ADD CONSTRAINT assignment_history_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.assignments
    ADD CONSTRAINT assignments_module_code_fkey FOREIGN KEY (module_code) REFERENCES public.modules(code);
ALTER TABLE ONLY public.assignments
    ADD CONSTRAINT assignments_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.authorizations
    ADD CONSTRAINT authorizations_client_id_fkey FOREIGN KEY (client_id) REFERENCES public.clients(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.authorizations
    ADD CONSTRAINT authorizations_session_id_fkey FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.barred_identities
    ADD CONSTRAINT barred_identities_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.broker_handovers
    ADD CONSTRAINT broker_handovers_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.broker_users
    ADD CONSTRAINT broker_users_provider_id_fkey FOREIGN KEY (provider_id) REFERENCES public.providers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.client_secrets
    ADD CONSTRAINT client_secrets_client_id_fkey FOREIGN KEY (client_id) REFERENCES public.clients(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.client_uses
    ADD CONSTRAINT client_uses_client_id_fkey FOREIGN KEY (client_id) REFERENCES public.clients(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.clients
    ADD CONSTRAINT clients_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.consents
    ADD CONSTRAINT consents_client_id_fkey FOREIGN KEY (client_id) REFERENCES public.clients(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.consents
    ADD CONSTRAINT consents_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.decoy_passwords
    ADD CONSTRAINT decoy_passwords_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_position_fkey FOREIGN KEY ("position") REFERENCES public.events("position") ON DELETE CASCADE;
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_sink_fkey FOREIGN KEY (sink) REFERENCES public.sinks(name) ON DELETE CASCADE;
ALTER TABLE ONLY public.device_certificates
    ADD CONSTRAINT device_certificates_device_id_fkey FOREIGN KEY (device_id) REFERENCES public.devices(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.device_certificates
    ADD CONSTRAINT device_certificates_generation_fkey FOREIGN KEY (generation) REFERENCES public.device_authorities(generation);
ALTER TABLE ONLY public.device_sessions
    ADD CONSTRAINT device_sessions_device_id_fkey FOREIGN KEY (device_id) REFERENCES public.devices(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.device_sessions
    ADD CONSTRAINT device_sessions_session_id_fkey FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.devices
    ADD CONSTRAINT devices_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.devices
    ADD CONSTRAINT devices_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.due_invitations
    ADD CONSTRAINT due_invitations_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.factors
    ADD CONSTRAINT factors_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.familiar_origins
    ADD CONSTRAINT familiar_origins_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.grants
    ADD CONSTRAINT grants_agency_id_fkey FOREIGN KEY (agency_id) REFERENCES public.agencies(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.grants
    ADD CONSTRAINT grants_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.identities
    ADD CONSTRAINT identities_provider_id_fkey FOREIGN KEY (provider_id) REFERENCES public.providers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.identities
    ADD CONSTRAINT identities_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.identities
    ADD CONSTRAINT identities_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.invited_members
    ADD CONSTRAINT invited_members_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.legal_acceptances
    ADD CONSTRAINT legal_acceptances_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.links
    ADD CONSTRAINT links_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.logout_notices
    ADD CONSTRAINT logout_notices_client_id_fkey FOREIGN KEY (client_id) REFERENCES public.clients(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.mail_queue
    ADD CONSTRAINT mail_queue_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.member_invitations
    ADD CONSTRAINT member_invitations_agency_id_fkey FOREIGN KEY (agency_id) REFERENCES public.agencies(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.member_invitations
    ADD CONSTRAINT member_invitations_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.nodes
    ADD CONSTRAINT nodes_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.nodes
    ADD CONSTRAINT nodes_workspace_id_parent_id_fkey FOREIGN KEY (workspace_id, parent_id) REFERENCES public.nodes(workspace_id, id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.passwords
    ADD CONSTRAINT passwords_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.pending_sign_ins
    ADD CONSTRAINT pending_sign_ins_session_id_fkey FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.pending_sign_ins
    ADD CONSTRAINT pending_sign_ins_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.provider_health
    ADD CONSTRAINT provider_health_provider_id_fkey FOREIGN KEY (provider_id) REFERENCES public.providers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.providers
    ADD CONSTRAINT providers_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.recovery_codes
    ADD CONSTRAINT recovery_codes_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.saml_keys
    ADD CONSTRAINT saml_keys_provider_id_fkey FOREIGN KEY (provider_id) REFERENCES public.providers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.scim_group_members
    ADD CONSTRAINT scim_group_members_workspace_id_group_id_fkey FOREIGN KEY (workspace_id, group_id) REFERENCES public.scim_groups(workspace_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.scim_group_members
    ADD CONSTRAINT scim_group_members_workspace_id_scim_user_id_fkey FOREIGN KEY (workspace_id, scim_user_id) REFERENCES public.scim_users(workspace_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.scim_groups
    ADD CONSTRAINT scim_groups_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.scim_users
    ADD CONSTRAINT scim_users_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.scim_users
    ADD CONSTRAINT scim_users_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.seats
    ADD CONSTRAINT seats_assignment_id_fkey FOREIGN KEY (assignment_id) REFERENCES public.assignments(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.seats
    ADD CONSTRAINT seats_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.seats
    ADD CONSTRAINT seats_workspace_id_user_id_fkey FOREIGN KEY (workspace_id, user_id) REFERENCES public.members(workspace_id, user_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.usage_reports
    ADD CONSTRAINT usage_reports_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.usage_totals
    ADD CONSTRAINT usage_totals_assignment_id_fkey FOREIGN KEY (assignment_id) REFERENCES public.assignments(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.workspace_domains
    ADD CONSTRAINT workspace_domains_workspace_id_fkey FOREIGN KEY (workspace_id) REFERENCES public.workspaces(id) ON DELETE CASCADE;
ALTER TABLE public.api_keys ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.assignment_history ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.assignments ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.authorizations ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.barred_identities ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.clients ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.devices ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.events ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.grants ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.identities ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.invited_members ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.member_invitations ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.members ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.nodes ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.providers ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.scim_group_members ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.scim_groups ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.scim_users ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.seats ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.usage_reports ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.usage_totals ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.workspace_domains ENABLE ROW LEVEL SECURITY;
CREATE POLICY workspace_isolation ON public.api_keys USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.assignment_history USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.assignments USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.authorizations USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.barred_identities USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.clients USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.devices USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.events USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.grants USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.identities USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.invited_members USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.member_invitations USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.members USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.nodes USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.providers USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.scim_group_members USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.scim_groups USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.scim_users USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.seats USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.usage_reports USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.usage_totals USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.workspace_domains USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = workspace_id)));
CREATE POLICY workspace_isolation ON public.workspaces USING (((current_setting('keystead.workspace'::text, true) = '*'::text) OR (current_setting('keystead.workspace'::text, true) = id)));
ALTER TABLE public.workspaces ENABLE ROW LEVEL SECURITY;
