//! Workspaces, their members and their invitations.

use keystead_core::access::Role;
use keystead_core::tenancy::{Member, Refusal};
use keystead_core::workspaces::WorkspaceStatus;
use keystead_store as store;

use super::clients::managed_by;
use super::screen::{Action, Block, Cell, Field, Form, Table, Tone, words};
use super::{Console, Shown};
use crate::admin::administered;
use crate::base::paging::Paging;
use crate::tenancy::{invitations, lifecycle, members};
use crate::web::json::extract::{Path, Query};

const ROLES: [Role; 3] = [Role::Member, Role::Admin, Role::Owner];

fn name(id: &str, name: &str) -> Cell {
    Cell::text(name).to(format!("/admin/workspaces/{id}")).detail(id)
}

fn status(status: WorkspaceStatus) -> Cell {
    Cell::tag(words(status), if status == WorkspaceStatus::Active { Tone::Good } else { Tone::Bad })
}

pub async fn list(console: Console, Query(paging): Query<Paging>) -> Shown {
    let when_empty = "No workspace matches.";
    if !console.is_platform_admin() {
        let own = administered(&console.principal);
        let rows = own.map(|it| vec![name(&it.id, &it.name), Cell::text(words(it.role))]).collect();
        let table = Table { name: "Workspaces", columns: &["Workspace", "Your role"], rows, when_empty, next: None };
        return console.show("Workspaces", "Those that you administer.", vec![Block::Table(table)]);
    }
    let (conn, search) = (&mut *console.identity().store.conn().await?, console.params.field("search"));
    let found = store::workspaces::list(conn, search.trim(), paging.after(), paging.fetch()).await?;
    let found = paging.page(found, |workspace| workspace.id.clone());
    let rows = found.items.into_iter().map(|it| vec![name(&it.id, &it.name), status(it.status), managed_by(it.owner)]);
    let columns = &["Workspace", "Status", "Managed by"];
    let table = Table { name: "Workspaces", columns, rows: rows.collect(), when_empty, next: found.next };
    let filters = console.filters([Field::new("search", "Name or id", "search")]);
    console.show("Workspaces", "The tenants of this platform.", vec![filters, Block::Table(table)])
}

pub async fn show(console: Console, Query(paging): Query<Paging>) -> Shown {
    let (workspace, access) = console.within()?;
    let found = members::list(access, &paging).await?;
    let rows = found.items.iter().map(|member| member_row(&console, member, access.role())).collect();
    let (columns, when_empty) = (&["Member", "Role", "Actions"], "This workspace has no members.");
    let facts = vec![
        ("Status", status(workspace.status)),
        ("Id", Cell::code(&workspace.id)),
        ("Managed by", managed_by(workspace.owner.as_ref())),
    ];
    let action = match workspace.status {
        WorkspaceStatus::Active => {
            Some(Action::new("Suspend the workspace", format!("{}/suspend", console.path)).warning(format!(
                "The sessions in {} end, and nobody enters it until it is reactivated.",
                workspace.name
            )))
        }
        WorkspaceStatus::Suspended => {
            Some(Action::new("Reactivate the workspace", format!("{}/reactivate", console.path)))
        }
        WorkspaceStatus::Terminated => None,
    };
    let blocks = vec![
        Block::Facts(facts),
        Block::Table(Table { name: "Members", columns, rows, when_empty, next: found.next }),
        Block::Actions(action.filter(|_| console.is_platform_admin()).into_iter().collect()),
    ];
    console.show("Members", "", blocks)
}

fn member_row(console: &Console, member: &Member, own_role: Role) -> Vec<Cell> {
    let path = |change: &str| format!("{}/members/{}/{change}", console.path, member.user_id);
    let others = ROLES.into_iter().filter(|role| *role != member.role && own_role.may_assign(*role));
    let changes = others.map(|role| Action::new(format!("Make {role}"), path(&role.to_string())));
    let removal = Action::new("Remove", path("remove")).warning(format!("{} loses this workspace.", member.email));
    let actions = match member.declared {
        true => Cell::tag("Listed in the resource", Tone::Plain),
        false => Cell::actions(changes.chain([removal]).filter(|_| own_role.may_assign(member.role))),
    };
    let link = console.is_platform_admin().then(|| format!("/admin/users/{}", member.user_id));
    vec![Cell { link, ..Cell::text(&member.email).detail(&member.name) }, Cell::text(words(member.role)), actions]
}

pub async fn change_member(console: Console, Path((_, user, role)): Path<(String, String, String)>) -> Shown {
    let access = console.access()?;
    if role == "remove" {
        members::remove(access, &user).await?;
    } else {
        members::set_role(access, &user, role.parse().map_err(|_| Refusal::InvalidRole)?).await?;
    }
    console.done()
}

pub async fn invitations(console: Console, Query(paging): Query<Paging>) -> Shown {
    let access = console.access()?;
    let open = invitations::list(access, &paging).await?;
    let rows = open.items.into_iter().map(|it| {
        let withdraw = Action::new("Withdraw", format!("{}/{}/withdraw", console.path, it.id));
        vec![Cell::text(it.email), Cell::text(words(it.role)), Cell::time(it.expires_at, ""), Cell::actions([withdraw])]
    });
    let roles: &[_] =
        if access.role().may_assign(Role::Owner) { &["member", "admin", "owner"] } else { &["member", "admin"] };
    let fields = vec![Field::new("email", "Email", "email").required(), Field::choice("role", "Role", roles)];
    let (columns, when_empty) = (&["Address", "Role", "Expires", "Actions"], "No invitation is open.");
    let blocks = vec![
        Block::Form(Form { posts_to: Some(console.path.clone()), fields, button: "Invite".into() }),
        Block::Table(Table { name: "Invitations", columns, rows: rows.collect(), when_empty, next: open.next }),
    ];
    console.show("Invitations", "Whoever you invite becomes a member by accepting.", blocks)
}

pub async fn invite(console: Console) -> Shown {
    let role = console.params.field("role").parse().map_err(|_| Refusal::InvalidRole)?;
    invitations::invite(console.identity(), console.access()?, console.params.field("email"), role).await?;
    console.done()
}

pub async fn withdraw(console: Console, Path((_, invitation)): Path<(String, String)>) -> Shown {
    invitations::withdraw(console.access()?, &invitation).await?;
    console.done()
}

pub async fn suspend(console: Console) -> Shown {
    lifecycle::suspend(console.access()?).await?;
    console.done()
}

pub async fn reactivate(console: Console) -> Shown {
    lifecycle::reactivate(console.access()?).await?;
    console.done()
}
