//! Every grant against every rule. A new grant or rule does not compile until it has its row or column.

use std::sync::Arc;

use chrono::TimeDelta;
use strum::IntoEnumIterator;

use super::*;
use crate::access::{Membership, MembershipKind, Role};
use crate::api_keys::KeyKind;
use crate::authorizations::Terms;
use crate::users::{PlatformRole, User, UserStatus};

const NOW: Timestamp = Timestamp::from_timestamp(1_800_000_000, 0).unwrap();

#[derive(Clone, Copy, Debug, PartialEq, strum::EnumIter)]
enum Way {
    ClientCredentials,
    Authorization,
    Key,
    Exchange,
    Presented,
    PresentedKeyToken,
}

fn way_of(grant: &Grant) -> Way {
    match grant {
        Grant::ClientCredentials(_) => Way::ClientCredentials,
        Grant::Authorization { .. } => Way::Authorization,
        Grant::Key { .. } => Way::Key,
        Grant::Exchange { .. } => Way::Exchange,
        Grant::Presented(Presented { key: None, .. }) => Way::Presented,
        Grant::Presented(Presented { key: Some(_), .. }) => Way::PresentedKeyToken,
    }
}

/// Ada, a platform admin and an admin of `harbor`, who signed in with a password and has no factor.
#[derive(Clone)]
struct World {
    issuer: Issuer,
    mfa: MfaPolicy,
    client: Client,
    generation: i64,
    user: User,
    memberships: Vec<Membership>,
    /// Its `amr` and its end are the session's too.
    key: ApiKey,
    has_factor: bool,
    node_is_missing: bool,
    /// What an exchange or a use presents.
    token: AccessClaims,
    earlier_clients: Vec<ServedClient>,
}

fn membership(id: &str, role: Role) -> Membership {
    let kind = MembershipKind::Workspace;
    Membership { kind, id: id.into(), name: id.into(), role, groups: Vec::new(), settings: Default::default() }
}

impl World {
    fn new() -> Self {
        let user = User::verified(&"ada@example.com".parse().unwrap(), "Ada", NOW);
        let mut client = Client { id: "web".into(), ..Client::built_in() };
        client.settings.scopes = scopes::ADMIN.into();
        let key = serde_json::json!({
            "id": "key_1", "kind": KeyKind::Personal, "user_id": user.id, "name": "cli", "hint": "",
            "scopes": [scopes::ADMIN], "audiences": [], "amr": ["pwd"], "created_at": NOW,
        });
        let mut world = Self {
            issuer: "https://id.example".parse().unwrap(),
            mfa: MfaPolicy::Optional,
            client,
            generation: 0,
            user: User { role: PlatformRole::Admin, ..user },
            memberships: vec![membership("harbor", Role::Admin), membership("other", Role::Member)],
            key: serde_json::from_value(key).unwrap(),
            has_factor: false,
            node_is_missing: false,
            token: AccessClaims::default(),
            earlier_clients: Vec::new(),
        };
        world.token = world.decide(Way::Authorization).unwrap();
        world
    }

    fn served(&self) -> ServedClient {
        ServedClient { client: Arc::new(self.client.clone()), generation: self.generation }
    }

    fn signed_in_with(&mut self, amr: &str) {
        self.key.amr = amr.split(' ').map(Into::into).collect();
    }

    /// Goes on as another client, which the token is addressed to.
    fn hand_on(&mut self, id: &str) {
        self.earlier_clients.push(self.served());
        self.client = Client { id: id.into(), workspace_id: None, ..self.client.clone() };
        self.client.settings.access_token.audiences = self.token.aud.0.clone();
        self.generation = 0;
    }

    fn decide(&self, way: Way) -> Result<AccessClaims, Refusal> {
        let principal = self.key.principal(self.user.clone(), self.memberships.clone(), NOW);
        let user =
            UserFacts { principal: &principal, has_factor: self.has_factor, node_is_missing: self.node_is_missing };
        let context = Context { workspace_id: Some("harbor".into()), ..Context::default() };
        let terms = Terms::new(&principal.session, scopes::ADMIN.into());
        let authorization = &Authorization::new("ses_1", &self.client.id, context.clone(), terms, NOW);
        let narrowing = &Narrowing { scopes: Some(scopes::ADMIN.into()), ..Narrowing::default() };
        let holder = self.token.is_a_users().then_some(user);
        let presented =
            Presented { claims: &self.token, user: holder, key: None, earlier_clients: &self.earlier_clients };
        let grant = match way {
            Way::ClientCredentials => Grant::ClientCredentials(narrowing),
            Way::Authorization => Grant::Authorization { user, authorization, narrowing },
            Way::Key => Grant::Key { user, key: &self.key, context: &context },
            Way::Exchange => Grant::Exchange { user: holder, subject: &self.token, actor: &self.client.id, narrowing },
            Way::Presented => Grant::Presented(presented),
            Way::PresentedKeyToken => Grant::Presented(Presented { key: Some(&self.key), ..presented }),
        };
        assert_eq!(way_of(&grant), way);
        let platform = Platform {
            issuer: &self.issuer,
            mfa: self.mfa,
            session_limits: SessionLimits::default(),
            key_allowance: Allowance { scopes: &[], audiences: &[] },
            now: NOW,
        };
        decide(&Facts { platform, client: &self.served(), grant })
    }
}

#[derive(Clone, Copy, Debug, strum::EnumIter)]
enum Rule {
    ClientDisabled,
    ClientRevoked,
    ClientRequiresFactor,
    ClientServesAnotherWorkspace,
    PolicyRequiresFactor,
    PolicyObligesAdmins,
    WorkspaceRequiresFactor,
    AdminHasFactor,
    AdminGaveTextMessage,
    SessionEnded,
    SessionExpired,
    SessionConfinedElsewhere,
    UserSuspended,
    MemberRemoved,
    NodeMissing,
}

impl Rule {
    fn apply(self, world: &mut World) {
        match self {
            Self::ClientDisabled => world.client.settings.grant_types.clear(),
            Self::ClientRevoked => world.generation += 1,
            Self::ClientRequiresFactor => world.client.settings.require_mfa = true,
            Self::ClientServesAnotherWorkspace => world.client.workspace_id = Some("other".into()),
            Self::PolicyRequiresFactor => world.mfa = MfaPolicy::Required,
            Self::PolicyObligesAdmins => world.mfa = MfaPolicy::Admins,
            Self::WorkspaceRequiresFactor => world.memberships[0].settings.require_mfa = true,
            Self::AdminHasFactor => world.has_factor = true,
            Self::AdminGaveTextMessage => world.signed_in_with("pwd sms mfa"),
            Self::SessionEnded => world.key.revoked_at = Some(NOW),
            Self::SessionExpired => world.key.expires_at = Some(NOW),
            Self::SessionConfinedElsewhere => world.key.workspace_id = Some("other".into()),
            Self::UserSuspended => world.user.status = UserStatus::Suspended,
            Self::MemberRemoved => drop(world.memberships.remove(0)),
            Self::NodeMissing => world.node_is_missing = true,
        }
    }

    fn refusal(self, way: Way) -> Option<Refusal> {
        let (is_for_user, is_issued_earlier) = match way {
            Way::ClientCredentials => (false, false),
            Way::Authorization | Way::Key | Way::Exchange => (true, false),
            Way::Presented | Way::PresentedKeyToken => (true, true),
        };
        let for_user = |refusal: Refusal| is_for_user.then_some(refusal);
        match self {
            Self::ClientDisabled => Some(Ended::Client.into()),
            Self::ClientRevoked => is_issued_earlier.then_some(Ended::Client.into()),
            Self::ClientServesAnotherWorkspace => for_user(ContextError::OutsideClientWorkspace.into()),
            Self::ClientRequiresFactor
            | Self::PolicyRequiresFactor
            | Self::PolicyObligesAdmins
            | Self::WorkspaceRequiresFactor
            | Self::AdminHasFactor
            | Self::AdminGaveTextMessage => for_user(ContextError::SecondFactorRequired.into()),
            Self::SessionEnded | Self::SessionExpired | Self::UserSuspended => for_user(Ended::Session.into()),
            Self::SessionConfinedElsewhere | Self::MemberRemoved => for_user(ContextError::NoWorkspaceAccess.into()),
            Self::NodeMissing => for_user(ContextError::UnknownNode.into()),
        }
    }
}

#[test]
fn every_grant_keeps_every_rule() {
    for way in Way::iter() {
        assert_eq!(World::new().decide(way).unwrap().scope, scopes::ADMIN.into(), "{way:?}");
        for rule in Rule::iter() {
            let mut world = World::new();
            rule.apply(&mut world);
            let refusal = rule.refusal(way);
            assert_eq!(world.decide(way).err(), refusal, "{way:?} under {rule:?}");
            if refusal == Some(ContextError::SecondFactorRequired.into()) {
                world.signed_in_with("pwd otp mfa");
                assert_eq!(world.decide(way).err(), None, "{way:?} under {rule:?}, with the factor");
            }
        }
    }
}

#[test]
fn a_factor_that_was_not_given_bars_only_the_admin_scope() {
    let mut world = World { has_factor: true, ..World::new() };
    world.client.settings.scopes = scopes::ACCOUNT.into();
    assert!(world.decide(Way::Authorization).is_ok() && world.decide(Way::Presented).is_ok());
}

#[test]
fn a_presented_token_tells_the_roles_of_today_and_gains_no_claim() {
    let mut world = World::new();
    assert_eq!(world.decide(Way::Presented).unwrap(), world.token);
    world.user.role = PlatformRole::User;
    world.memberships = vec![membership("harbor", Role::Member), membership("new", Role::Owner)];
    let now = world.decide(Way::Presented).unwrap();
    assert_eq!((now.role, now.workspace_role), (Some(PlatformRole::User), Some(Role::Member)));
    assert_eq!(now.tids.unwrap(), ["harbor"]);

    world.token.drop_tenancy();
    let now = world.decide(Way::Presented).unwrap();
    assert_eq!((now.role, now.workspace_role), (None, None));
}

#[test]
fn a_revocation_ends_the_earlier_tokens_and_not_the_later() {
    for way in [Way::ClientCredentials, Way::Authorization] {
        let mut world = World { generation: 7, ..World::new() };
        world.token = world.decide(way).unwrap();
        // A replica that is behind knows a lower generation.
        for (generation, is_live) in [(0, true), (7, true), (8, false)] {
            world.generation = generation;
            assert_eq!(world.decide(Way::Presented).is_ok(), is_live, "{way:?} at {generation}");
        }
    }
}

#[test]
fn an_exchanged_token_ends_with_any_client_that_it_came_through() {
    for way in [Way::ClientCredentials, Way::Authorization] {
        let mut world = World::new();
        world.token = world.decide(way).unwrap();
        for id in ["gateway", "ledger"] {
            world.hand_on(id);
            world.token = world.decide(Way::Exchange).unwrap();
        }
        assert!(world.decide(Way::Presented).is_ok());
        for index in 0..2 {
            let mut revoked = world.clone();
            revoked.earlier_clients[index].generation += 1;
            let mut deleted = world.clone();
            deleted.earlier_clients.remove(index);
            for world in [revoked, deleted] {
                assert_eq!(world.decide(Way::Presented), Err(Ended::Client.into()), "{way:?} {index}");
            }
        }
    }
}

#[test]
fn an_exchanged_token_is_as_narrow_as_both_clients() {
    let mut world = World::new();
    world.hand_on("gateway");
    world.client.workspace_id = Some("harbor".into());
    world.client.settings.access_token.lifetime_seconds = 60;
    world.token = world.decide(Way::Exchange).unwrap();
    assert_eq!(world.token.exp, (NOW + TimeDelta::minutes(1)).timestamp());

    world.hand_on("ledger");
    world.token = world.decide(Way::Exchange).unwrap();
    let seen = world.decide(Way::Presented).unwrap();
    assert_eq!((seen.role, seen.tids), (Some(PlatformRole::User), Some(vec!["harbor".into()])));

    world.client.settings.access_token.identity_claims_only = true;
    let bare = world.decide(Way::Exchange).unwrap();
    assert_eq!((bare.role, bare.workspace_role, bare.tid), (None, None, Some("harbor".into())));
}

#[test]
fn only_the_addressee_exchanges_a_token_and_only_five_times() {
    let mut world = World::new();
    let mut stranger = world.clone();
    stranger.client.id = "stranger".into();
    assert!(matches!(stranger.decide(Way::Exchange), Err(Refusal::NotExchangeable(_))));
    for _ in 0..5 {
        world.token = world.decide(Way::Exchange).unwrap();
    }
    assert!(matches!(world.decide(Way::Exchange), Err(Refusal::NotExchangeable(_))));
}
