//! Calls to workers, which start when first needed.

use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};
use std::mem::{Discriminant, discriminant};

use diagrammar_app::messages::{Call, Request, decode, encode};
use futures_channel::oneshot;
use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use js_sys::{Array, Uint8Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, WorkerOptions, WorkerType};

/// Seconds after which a limited worker gives a call up.
const PATIENCE: u32 = 60;
const UNLOADED: &str = "The part of the editor that does this could not be loaded.";

/// A worker, by its name. It takes one call at a time, and holds up no other worker.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Worker {
    name: &'static str,
    is_limited: bool,
}

/// The worker that opens, exports and lays out. The user can stop it.
pub(crate) const FILES: Worker = Worker { name: "Files", is_limited: false };

/// The worker that searches for prompts and fixes. Its script knows it by this name.
pub(crate) const ADVISER: Worker = Worker::limited("Adviser");

type Bytes = Result<Vec<u8>, String>;

struct Job {
    request: Vec<u8>,
    /// Absent once the job is overtaken.
    reply: Option<oneshot::Sender<Bytes>>,
    /// The type of its call, if a later one of that type overtakes it.
    sort: Option<Discriminant<Request>>,
}

#[derive(Default)]
struct Queue {
    thread: Option<Thread>,
    /// The first is under way.
    jobs: VecDeque<Job>,
    limit: Option<Timeout>,
}

struct Thread {
    worker: web_sys::Worker,
    _listeners: [EventListener; 2],
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

thread_local! {
    static QUEUES: RefCell<HashMap<Worker, Queue>> = RefCell::default();
}

impl Worker {
    /// A worker whose calls may run away, and that the user has no button to stop.
    pub(crate) const fn limited(name: &'static str) -> Self {
        Self { name, is_limited: true }
    }

    /// Gives the reply, or the words of a refusal.
    pub(crate) async fn call<C: Call>(self, call: C) -> Result<C::Reply, String> {
        self.exchange(&call.into()).await
    }

    /// Like [`Self::call`], for a worker that has messages of its own.
    pub(crate) async fn exchange<R: DeserializeOwned>(
        self,
        request: &impl Serialize,
    ) -> Result<R, String> {
        let reply = self.enqueue(encode(request), None).await;
        decode(&reply.unwrap_or_else(|_| Err("It was given up.".to_owned()))?)?
    }

    /// Like [`Self::call`], but gives nothing once a later call of the same type is made this way.
    /// Such calls never pile up: one that is overtaken while it waits is not run.
    pub(crate) async fn latest<C: Call>(self, call: C) -> Option<Result<C::Reply, String>> {
        let reply = self.latest_encoded(call.into()).await?;
        Some(reply.and_then(|bytes| decode(&bytes)?))
    }

    /// Like [`Self::latest`], and leaves the reply to be decoded.
    pub(crate) async fn latest_encoded(self, request: Request) -> Option<Bytes> {
        self.enqueue(encode(&request), Some(discriminant(&request))).await.ok()
    }

    /// Ends the work under way, and refuses all that waits. The next call starts afresh.
    pub(crate) fn stop(self, cause: &str) {
        for job in self.with(std::mem::take).jobs {
            job.reply.map(|reply| reply.send(Err(cause.to_owned())));
        }
    }

    fn with<R>(self, change: impl FnOnce(&mut Queue) -> R) -> R {
        QUEUES.with_borrow_mut(|queues| change(queues.entry(self).or_default()))
    }

    fn enqueue(
        self,
        request: Vec<u8>,
        sort: Option<Discriminant<Request>>,
    ) -> oneshot::Receiver<Bytes> {
        let (reply, replied) = oneshot::channel();
        let is_first = self.with(|queue| {
            let mut is_under_way = true;
            queue.jobs.retain_mut(|job| {
                job.reply.take_if(|_| sort.is_some() && job.sort == sort);
                std::mem::take(&mut is_under_way) || job.reply.is_some()
            });
            queue.jobs.push_back(Job { request, reply: Some(reply), sort });
            queue.jobs.len() == 1
        });
        if is_first {
            self.send_next();
        }
        replied
    }

    fn send_next(self) {
        let sent = self.with(|queue| {
            let Some(job) = queue.jobs.front_mut() else { return Ok(()) };
            let thread = match &mut queue.thread {
                Some(thread) => thread,
                none => none.insert(self.start()?),
            };
            let give_up =
                move || self.finish(Err(format!("It was stopped after {PATIENCE} seconds.")));
            queue.limit = self.is_limited.then(|| Timeout::new(PATIENCE * 1000, give_up));
            let bytes = Uint8Array::from(&*std::mem::take(&mut job.request));
            thread.worker.post_message_with_transfer(&bytes, &Array::of1(&bytes.buffer()))
        });
        if sent.is_err() {
            self.stop(UNLOADED);
        }
    }

    /// Ends the job under way. A worker that has failed is of no more use.
    fn finish(self, outcome: Bytes) {
        self.with(|queue| {
            queue.thread.take_if(|_| outcome.is_err());
            queue.limit = None;
            queue.jobs.pop_front()?.reply?.send(outcome).ok()
        });
        self.send_next();
    }

    fn start(self) -> Result<Thread, JsValue> {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        options.set_name(self.name);
        let worker = web_sys::Worker::new_with_options("worker.js", &options)?;
        let replies = EventListener::new(&worker, "message", move |event| {
            let data = event.unchecked_ref::<MessageEvent>().data();
            self.finish(match data.as_string() {
                Some(cause) => Err(format!("The editor failed at it: {cause}")),
                None => Ok(data.unchecked_into::<Uint8Array>().to_vec()),
            });
        });
        let errors = EventListener::new(&worker, "error", move |_| self.stop(UNLOADED));
        Ok(Thread { worker, _listeners: [replies, errors] })
    }
}
