//! Installs the service worker, and offers a new version of the editor once it is waiting.

use std::sync::Arc;
use std::time::Duration;

use gloo_timers::future::sleep;
use leptos::prelude::window;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Event, ServiceWorkerContainer, ServiceWorkerRegistration};

use super::{browser, dom, storage, ui};

const HOUR: Duration = Duration::from_secs(3600);

/// Where service workers are off, the editor still works, though only online.
fn workers() -> Option<ServiceWorkerContainer> {
    browser::facility("serviceWorker")
}

fn reload() {
    let _ = window().location().reload();
}

/// Reloads into the waiting version.
async fn take_update(workers: ServiceWorkerContainer) {
    let registration = JsFuture::from(workers.get_registration()).await.ok();
    let registration = registration.and_then(|found| found.dyn_into().ok());
    // Another tab may have taken it already.
    let Some(waiting) = registration.as_ref().and_then(ServiceWorkerRegistration::waiting) else {
        return reload();
    };
    dom::on(&workers, "controllerchange", |_: &Event| reload());
    let _ = waiting.post_message(&"take over".into());
}

fn offer(registration: &ServiceWorkerRegistration) {
    if registration.waiting().is_some() && registration.active().is_some() {
        let take = || workers().into_iter().for_each(|workers| spawn_local(take_update(workers)));
        let action: ui::Action = Arc::new(move || spawn_local(storage::leave_for(take)));
        let title = "A new version of the editor is ready.";
        ui::announce(title, "Your diagram stays as it is.", Some(("Reload", action)));
    }
}

fn offer_once_installed(registration: &ServiceWorkerRegistration) {
    if let Some(installing) = registration.installing() {
        let registration = registration.clone();
        dom::on(&installing, "statechange", move |_: &Event| offer(&registration));
    }
}

pub(crate) async fn watch() {
    // Keeping a copy for offline use must not compete with the first paint.
    sleep(Duration::from_secs(1)).await;
    let Some(workers) = workers() else { return };
    let registered = JsFuture::from(workers.register("service-worker.js")).await;
    let Ok(registration) = registered.and_then(JsCast::dyn_into::<ServiceWorkerRegistration>)
    else {
        return;
    };
    let watched = registration.clone();
    dom::on(&registration, "updatefound", move |_: &Event| offer_once_installed(&watched));
    offer_once_installed(&registration);
    offer(&registration);
    loop {
        sleep(HOUR).await;
        if let Ok(checked) = registration.update() {
            // Offline, the next hour will do.
            let _ = JsFuture::from(checked).await;
        }
    }
}
