use chrono::TimeDelta;

use super::{Scene, oidc, person};
use crate::harness::{Call, eventually};

/// Waits until the provider's problem holds `text`, or until it is found to have none.
async fn await_problem(scene: &Scene, id: &str, text: Option<&str>) {
    eventually(&format!("{id} reports {text:?}"), async || {
        let all = keystead_store::provider_health::all(&mut scene.idp.store.conn().await.unwrap()).await.unwrap();
        all.iter().filter(|health| health.provider_id == id).any(|health| match (&health.problem, text) {
            (Some(problem), Some(text)) => problem.contains(text),
            (problem, text) => problem.is_none() && text.is_none(),
        })
    })
    .await;
}

#[tokio::test]
async fn each_provider_is_tried_and_its_own_problem_kept_until_it_is_gone() {
    let scene = Scene::start().await;
    scene.upstream.answers().is_down = true;
    scene.declare("staff", |_| {}).await;
    await_problem(&scene, "staff", Some("502")).await;

    scene.upstream.answers().is_down = false;
    scene.idp.clock.advance(TimeDelta::seconds(61));
    scene.declare("misnamed", |provider| oidc(provider).issuer.push('/')).await;
    await_problem(&scene, "misnamed", Some("oidc.issuer must be exactly")).await;
    await_problem(&scene, "staff", None).await;
    let metrics = format!("{}/metrics", scene.idp.ops_url);
    eventually("one is down", async || {
        scene.idp.get(&metrics).reply().await.text.contains("keystead_providers_down 1")
    })
    .await;
}

#[tokio::test]
async fn a_wrong_client_secret_shows_after_a_login_and_until_it_is_changed() {
    let scene = Scene::start().await;
    scene.declare("staff", |provider| provider.sealed_client_secret = None).await;
    await_problem(&scene, "staff", None).await;
    scene.attempt("staff", person("u1", "ada@mercy.example")).await.expect(400);
    await_problem(&scene, "staff", Some("the client secret")).await;
    scene.declare("staff", |_| {}).await;
    await_problem(&scene, "staff", None).await;
}
