use chrono::SubsecRound;
use keystead_core::clients::{Client, ClientSecret};
use keystead_crds::marks::{CLIENT_SECRET_KEY, REVOKE_ANNOTATION};
use keystead_crds::{DeletionPolicy, OAuthClient, OAuthClientStatus};
use keystead_store::declared::Declaration;
use keystead_store::declared::clients::Claim;
use kube::ResourceExt;

use super::apply::{Action, Save};
use super::contents::contents;
use super::credential::{self, Credential, Evidence, History, Rotation};
use super::observe::Observed;
use super::{Record, row};
use crate::driver::{Notice, Plan, Problem, Subject};
use crate::{secrets, workspaces};

pub fn plan(resource: &OAuthClient, observed: &Observed, subject: &Subject) -> Result<Plan<OAuthClient>, Problem> {
    let (owner, secret_name) = (subject.owner, resource.secret_name());
    let mut client = row::declared(resource, owner, subject.settings);
    if let Some(id) = &client.workspace_id {
        workspaces::admits(observed.workspace(id), id, subject)?;
    }
    check_id(&client.id, observed, subject)?;
    let (adopts, remembered) = claim(&client.id, observed, subject)?;
    secrets::may_fill(observed.output.as_ref(), owner)?;

    let remembered = remembered.filter(|record| record.client_id == client.id);
    let history = remembered.and_then(|record| record.history.as_ref());
    let revocation = resource.annotations().get(REVOKE_ANNOTATION);
    let answers =
        |before: &Record, after: &Record| before.awaits_revocation(revocation) && !after.awaits_revocation(revocation);
    let credential =
        resource.spec.has_secret().then(|| credential(resource, history, observed, subject)).transpose()?;
    let contents = contents(resource, &subject.settings.issuer, credential.as_ref())?;
    let filled = secrets::fill(observed.output.as_ref(), owner, &secret_name, contents);
    let rotation = credential.as_ref().and_then(|credential| credential.rotation);

    let mut plan = Plan::ready(format!("client {} is ready; its settings are in Secret {secret_name}", client.id));
    let stored = observed.row(&client.id);
    if subject.was_ready {
        client.secrets = history.map(History::secrets).unwrap_or_default();
        plan.notices.extend((!stored.is_some_and(|stored| same_row(stored, &client))).then(Notice::row_repaired));
        if filled.is_some() && matches!(rotation, None | Some(Rotation::Lost)) {
            plan.notices.push(Notice::warning(
                "SecretRepaired",
                format!("Secret {secret_name} was brought in line with this resource"),
            ));
        }
    }
    plan.notices.extend(credential.as_ref().and_then(tell_of_rotation));

    // First the database accepts whatever the Secret shows or is about to, and still knows the former Secret's name.
    let own = observed.declaration.as_ref();
    let mut record = Record {
        client_id: client.id.clone(),
        secret_name: own.map_or(&secret_name, |own| &own.record.secret_name).clone(),
        retain: resource.spec.deletion_policy() == DeletionPolicy::Retain,
        history: credential.as_ref().map(|credential| credential.before.clone()),
        revoked_for: revocation.or_else(|| remembered?.revoked_for.as_ref()).filter(|_| credential.is_none()).cloned(),
    };
    client.secrets = credential.as_ref().map(Credential::secrets_meanwhile).unwrap_or_default();
    if rotation == Some(Rotation::Revoked) && stored.is_some_and(|stored| stored.secrets.is_empty()) {
        // Revoked already, while the resource was blocked: nothing is bridged.
        client.secrets = credential.as_ref().map(|credential| credential.after.secrets()).unwrap_or_default();
    }
    let recorded = own.filter(|own| !own.kept).map(|own| &own.record);
    if !stored.is_some_and(|stored| same_row(stored, &client)) || recorded != Some(&record) {
        let mut save = Save::new(stored, history, client.clone(), Some(record.clone()));
        save.adopts = adopts.cloned();
        save.revokes_tokens |= remembered.is_some_and(|remembered| answers(remembered, &record));
        plan.actions.push(Action::Save(save.into()));
    }
    if credential.as_ref().is_some_and(|credential| credential.before.current != credential.after.current) {
        plan.actions.push(Action::AwaitIdp);
    }
    plan.actions.extend(filled.map(Action::Secret));
    plan.actions.extend(secrets::remove(observed.former_output.as_ref(), owner).map(Action::Secret));

    let (meanwhile, recorded) = (client.clone(), record.clone());
    record.secret_name.clone_from(&secret_name);
    record.history = credential.map(|credential| credential.after);
    client.secrets = record.history.as_ref().map(History::secrets).unwrap_or_default();
    report(&mut plan, resource, &record);
    if record != recorded {
        let revokes_tokens = answers(&recorded, &record);
        let mut save = Save::new(Some(&meanwhile), recorded.history.as_ref(), client, Some(record));
        save.revokes_tokens |= revokes_tokens;
        plan.actions.push(Action::Save(save.into()));
    }
    if let Some(algorithm) = resource.spec.access_token.algorithm.filter(|_| observed.lacks_signing_key) {
        plan.verdict = Err(Problem::waiting_for(format_args!("a SigningKey with the algorithm {algorithm:?}")));
    }
    Ok(plan)
}

fn tell_of_rotation(credential: &Credential) -> Option<Notice> {
    Some(match credential.rotation? {
        Rotation::Revoked if credential.before.current == credential.after.current => Notice::warning(
            "SecretKept",
            "the tokens and earlier secrets were revoked, but the value in spec.secret.from still works: \
             if that one leaked, change it and revoke again",
        ),
        why => Notice::normal("SecretRotated", format!("the client secret was rotated {why}")),
    })
}

/// The part of the policy that depends on other clients.
fn check_id(id: &str, observed: &Observed, subject: &Subject) -> Result<(), Problem> {
    let is_named = observed.id_named_elsewhere.as_deref() == Some(id);
    if is_named { row::check_named_id(id, subject.owner, subject.settings) } else { Ok(()) }
}

/// Settles who gets `id`. Returns another's claim that is taken over, and the record to go on from.
fn claim<'a>(
    id: &str,
    observed: &'a Observed,
    subject: &Subject,
) -> Result<(Option<&'a Claim>, Option<&'a Record>), Problem> {
    let own = observed.declaration.as_ref().map(|own| &own.record);
    let Some(claim) =
        observed.claims.iter().find(|claim| claim.id == id && claim.owner.as_ref() != Some(subject.owner))
    else {
        return Ok((None, own));
    };
    let what = format!("the client id {id}");
    match (&claim.owner, &observed.rival) {
        // A retained client's refresh tokens and consents stay within its namespace.
        (Some(holder), Some(Declaration { kept: true, record })) if holder.namespace == subject.owner.namespace => {
            Ok((Some(claim), Some(record)))
        }
        (Some(holder), Some(Declaration { kept: true, .. })) => {
            Err(Problem::conflict(what, format_args!("{holder}, which was retained")))
        }
        // Only the row's owner column was edited: nothing else knows of its new holder.
        (_, None) if own.is_some_and(|own| own.client_id == id) => Ok((Some(claim), own)),
        (Some(holder), _) => Err(Problem::conflict(what, holder)),
        (None, _) => Err(Problem::conflict(what, "a client that no resource declares")),
    }
}

fn credential(
    resource: &OAuthClient,
    history: Option<&History>,
    observed: &Observed,
    subject: &Subject,
) -> Result<Credential, Problem> {
    let from = resource.spec.secret.from.as_ref();
    let supplied = from.map(|from| secrets::input_text(observed.input.as_ref(), &from.name, &from.key)).transpose()?;
    // After a change of `secret.name` the value moves, rather than being lost.
    let former = observed.former_output.as_ref().filter(|former| secrets::is_owned(former, subject.owner));
    let shown = observed.output.iter().chain(former).find(|secret| secret.data.contains_key(CLIENT_SECRET_KEY));
    let accepted = observed.row(&resource.client_id()).map_or(&[][..], |row| &row.secrets);
    Ok(credential::decide(
        resource,
        Evidence { history, accepted, shown, supplied, fresh: &observed.fresh_secret },
        subject,
    ))
}

fn report(plan: &mut Plan<OAuthClient>, resource: &OAuthClient, record: &Record) {
    let issued_at = record.history.as_ref().map(|history| history.issued_at);
    let next =
        issued_at.zip(resource.spec.secret.rotation.every).map(|(issued_at, every)| issued_at + every.to_chrono());
    let overlap_ends = || record.history.iter().flat_map(History::overlap_ends);
    overlap_ends().chain(next).for_each(|time| plan.wake_at(time));
    plan.status = Some(OAuthClientStatus {
        client_id: Some(record.client_id.clone()),
        secret_name: Some(record.secret_name.clone()),
        last_rotation: issued_at.map(|time| time.trunc_subsecs(0)),
        next_rotation: next.map(|time| time.trunc_subsecs(0)),
        previous_secret_expires: overlap_ends().max().map(|time| time.trunc_subsecs(0)),
        ..OAuthClientStatus::default()
    });
}

fn same_row(a: &Client, b: &Client) -> bool {
    let covers = |these: &[ClientSecret], those: &[ClientSecret]| those.iter().all(|secret| these.contains(secret));
    (&a.workspace_id, &a.settings, &a.owner) == (&b.workspace_id, &b.settings, &b.owner)
        && covers(&a.secrets, &b.secrets)
        && covers(&b.secrets, &a.secrets)
}

pub fn release(last: Option<&OAuthClient>, observed: &Observed, subject: &Subject) -> Plan<OAuthClient> {
    let (held, secret) = (observed.id_held_by(subject.owner), observed.former_output.as_ref());
    let declaration = observed.declaration.as_ref();
    let retain = match last {
        Some(resource) => resource.spec.deletion_policy() == DeletionPolicy::Retain,
        None => declaration.is_some_and(|declaration| declaration.kept || declaration.record.retain),
    };
    // The record goes last: it is what leads a later attempt back to the Secret.
    if retain {
        let keep = match declaration {
            Some(declaration) if held.is_some() => {
                (!declaration.kept).then(|| Action::Retain(declaration.record.clone().into()))
            }
            _ => declaration.map(|_| Action::Forget),
        };
        return Plan::release(secrets::disown(secret, subject.owner).map(Action::Secret).into_iter().chain(keep));
    }
    let steps = [
        held.map(|id| Action::Delete(id.into())),
        secrets::remove(secret, subject.owner).map(Action::Secret),
        declaration.map(|_| Action::Forget),
    ];
    Plan::release(steps.into_iter().flatten())
}

/// A client that keeps its last good row keeps no more than the policy and its workspace allow now.
pub fn confine(observed: &Observed, subject: &Subject) -> Option<Action> {
    let stored = observed.row(observed.id_held_by(subject.owner)?)?;
    let admitted =
        stored.workspace_id.as_ref().is_none_or(|id| workspaces::admits(observed.workspace(id), id, subject).is_ok());
    let allowed = row::confined(stored, subject.owner, subject.settings).filter(|_| admitted);
    let allowed = allowed.filter(|_| check_id(&stored.id, observed, subject).is_ok());
    let mut allowed = allowed.unwrap_or_else(|| row::disabled(stored));
    let revocation = subject.annotations.get(REVOKE_ANNOTATION);
    let awaiting = observed.declaration.as_ref().map(|own| &own.record).filter(|own| own.awaits_revocation(revocation));
    if awaiting.is_some() {
        // A leaked secret must not wait for whatever keeps its successor from being made.
        allowed.secrets.clear();
    }
    // A client without a secret has no successor to wait for, so this answers the request.
    let answered = awaiting.filter(|record| record.history.is_none());
    let answered = answered.map(|record| Record { revoked_for: revocation.cloned(), ..record.clone() });
    let revokes_tokens = answered.is_some() || (awaiting.is_some() && !stored.secrets.is_empty());
    (allowed != *stored || revokes_tokens).then(|| {
        let mut save = Save::new(Some(stored), None, allowed, answered);
        save.revokes_tokens |= revokes_tokens;
        Action::Save(save.into())
    })
}
