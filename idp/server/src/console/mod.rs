//! The console at `/admin`. Its pages call the same use cases as the API, and are in English only.

mod audit;
mod break_glass;
mod charts;
mod clients;
mod gate;
mod keys;
mod modules;
mod overview;
mod screen;
mod sessions;
mod settings;
mod users;
mod workspaces;

use std::sync::Arc;

use axum::Router;
use axum::extract::FromRef;
use axum::middleware::from_fn_with_state;
use axum::response::Redirect;
use axum::routing::{MethodRouter, get, post};

pub use self::break_glass::PATH as BREAK_GLASS_PATH;
use self::gate::{Audience, Console};
use crate::identity::IdentityService;
use crate::tenancy::TenancyService;
use crate::tokens::TokenService;
use crate::web::html::Page;

type Shown = Result<axum::response::Response, gate::Refused>;

#[derive(Clone, FromRef)]
pub(crate) struct ConsoleState {
    pub(crate) identity: Arc<IdentityService>,
    pub(crate) tenancy: Arc<TenancyService>,
    pub(crate) tokens: Arc<TokenService>,
}

fn table() -> Vec<(&'static str, Audience, MethodRouter<ConsoleState>)> {
    use Audience::{AnyAdmin, Platform};
    vec![
        ("/admin", AnyAdmin, get(overview::show)),
        ("/admin/users", Platform, get(users::list)),
        ("/admin/users/{id}", Platform, get(users::show)),
        ("/admin/users/{id}/{action}", Platform, post(users::act)),
        ("/admin/invitations", Platform, get(users::invitations).post(users::invite)),
        ("/admin/waitlist", Platform, get(users::waitlist)),
        ("/admin/sessions", Platform, get(sessions::list)),
        ("/admin/sessions/{id}/{action}", Platform, post(sessions::act)),
        ("/admin/keys", Platform, get(keys::show)),
        ("/admin/keys/{algorithm}/rotate", Platform, post(keys::rotate)),
        ("/admin/clients", Platform, get(clients::clients)),
        ("/admin/providers", Platform, get(clients::providers)),
        ("/admin/providers/{id}/revoke", Platform, post(clients::revoke_provider)),
        ("/admin/audit", Platform, get(audit::show)),
        ("/admin/settings", Platform, get(settings::show)),
        ("/admin/settings/{name}", Platform, post(settings::save)),
        ("/admin/workspaces", AnyAdmin, get(workspaces::list)),
        ("/admin/workspaces/{workspace}", AnyAdmin, get(workspaces::show)),
        ("/admin/workspaces/{workspace}/suspend", Platform, post(workspaces::suspend)),
        ("/admin/workspaces/{workspace}/reactivate", Platform, post(workspaces::reactivate)),
        ("/admin/workspaces/{workspace}/members/{id}/{role}", AnyAdmin, post(workspaces::change_member)),
        ("/admin/workspaces/{workspace}/invitations", AnyAdmin, get(workspaces::invitations).post(workspaces::invite)),
        ("/admin/workspaces/{workspace}/invitations/{id}/withdraw", AnyAdmin, post(workspaces::withdraw)),
        ("/admin/workspaces/{workspace}/modules", AnyAdmin, get(modules::show)),
        ("/admin/workspaces/{workspace}/clients", AnyAdmin, get(clients::clients)),
        ("/admin/workspaces/{workspace}/providers", AnyAdmin, get(clients::providers)),
        ("/admin/workspaces/{workspace}/audit", AnyAdmin, get(audit::show)),
    ]
}

pub(crate) fn routes(state: ConsoleState) -> Router {
    let open = Router::new()
        .route("/admin/", get(async |page: Page| Redirect::to(&page.link("/admin"))))
        .route(BREAK_GLASS_PATH, get(break_glass::show).post(break_glass::sign_in));
    let routes = table().into_iter().fold(open, |routes, (path, audience, handlers)| {
        routes.route(path, handlers.route_layer(from_fn_with_state((state.clone(), audience), gate::guard)))
    });
    routes.with_state(state)
}

/// The path of every page and form that is for admins only.
pub fn paths() -> Vec<&'static str> {
    table().into_iter().map(|(path, ..)| path).collect()
}
