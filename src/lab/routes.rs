//! The requests that the page makes. Each is JSON, both ways.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, State as Shared};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use serde::Deserialize;
use serde_json::{Value, json};
use simrun_peripherals::formats::text;

use super::run::{Action, Run};
use super::state::{Problem, State, Tab};
use super::submission::{self, Submission};
use crate::Error;
use crate::explain::{Explanation, look_up};
use crate::machines::{self, SYSTEMS};

const LARGEST_REQUEST_MEGABYTES: usize = 2;
/// Starting one more forgets the one that has been left alone longest.
const MOST_RUNS: usize = 8;

type SharedRun = Arc<Mutex<Run>>;

/// By their ids, with the latest used last.
#[derive(Clone, Default)]
struct Runs(Arc<Mutex<VecDeque<(String, SharedRun)>>>);

struct Refusal(StatusCode, Error);

pub fn all() -> Router {
    Router::new()
        .route("/api/catalogue", get(catalogue))
        .route("/api/decode", post(decode))
        .route("/api/check", post(check))
        .route("/api/explain", post(explain))
        .route("/api/runs", post(start))
        .route("/api/runs/{id}", post(act))
        .route("/api/runs/{id}/{file}", get(download))
        .layer(DefaultBodyLimit::max(LARGEST_REQUEST_MEGABYTES << 20))
        .layer(middleware::map_response(explain_size_limit))
        .with_state(Runs::default())
}

async fn explain_size_limit(response: Response) -> Response {
    if response.status() != StatusCode::PAYLOAD_TOO_LARGE {
        return response;
    }
    let limit =
        format!("the lab takes at most {LARGEST_REQUEST_MEGABYTES} MB; the command takes more");
    Refusal(response.status(), Error::new(limit)).into_response()
}

async fn catalogue() -> Json<Value> {
    let machines = SYSTEMS.iter().map(|system| {
        let glyphs = system.card_code.stand_ins.iter().map(|(glyph, _)| glyph);
        json!({ "name": system.name, "description": system.description, "glyphs": Vec::from_iter(glyphs) })
    });
    Json(json!({ "machines": Vec::from_iter(machines), "examples": submission::examples() }))
}

async fn decode(file: Bytes) -> Result<Json<String>, Refusal> {
    let text = text::decode(&file);
    if text.contains(|c: char| c.is_control() && !c.is_whitespace()) {
        let problem = "the file is not text; `simrun deck list` prints a binary deck as text";
        return Err(Error::new(problem).into());
    }
    Ok(Json(text))
}

async fn check(Json(submission): Json<Submission>) -> Result<Json<Value>, Refusal> {
    let run = aside(|| Run::start(&submission.options()?)).await??;
    Ok(Json(json!({ "machine": run.debugger.machine().name })))
}

#[derive(Deserialize)]
struct Question {
    text: String,
    machine: String,
}

async fn explain(Json(question): Json<Question>) -> Result<Json<Value>, Refusal> {
    let machine = machines::find(&question.machine).ok();
    let answer = aside(move || look_up(&question.text, machine)).await?;
    let rows = |rows: Vec<&Explanation>| {
        let row = |it: &Explanation| json!({ "machine": it.machine, "kind": it.kind_name(), "term": it.term, "meaning": it.meaning });
        Vec::from_iter(rows.into_iter().map(row))
    };
    Ok(Json(
        json!({ "found": rows(answer.found), "near": rows(answer.near) }),
    ))
}

async fn start(
    Shared(runs): Shared<Runs>,
    Json(submission): Json<Submission>,
) -> Result<Json<Value>, Refusal> {
    let run = aside(|| Run::start(&submission.options()?)).await??;
    Ok(Json(json!({ "id": runs.add(run) })))
}

#[derive(Deserialize)]
struct Request {
    action: Action,
    view: Option<Tab>,
}

async fn act(
    Shared(runs): Shared<Runs>,
    Path(id): Path<String>,
    Json(request): Json<Request>,
) -> Result<Json<State>, Refusal> {
    let run = runs.find(&id)?;
    let state = aside(move || {
        let mut run = lock(&run);
        let reply = run.act(request.action);
        State::of(&run, reply, request.view)
    });
    Ok(Json(state.await?))
}

async fn download(
    Shared(runs): Shared<Runs>,
    Path((id, name)): Path<(String, String)>,
) -> Result<Response, Refusal> {
    let run = runs.find(&id)?;
    let file = aside(move || lock(&run).file(&name)).await?;
    let file =
        file.ok_or_else(|| Refusal(StatusCode::NOT_FOUND, Error::new("a run has no such file")))?;
    Ok(([(header::CONTENT_DISPOSITION, "attachment")], file).into_response())
}

/// Does long work on another thread, so that other pages are still served.
async fn aside<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, Refusal> {
    let done = tokio::task::spawn_blocking(work).await;
    done.map_err(|error| Refusal(StatusCode::INTERNAL_SERVER_ERROR, Error::new(error)))
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Runs {
    /// The id is random, so that another user of the host cannot guess it.
    fn add(&self, run: Run) -> String {
        let id = format!("{:016x}", RandomState::new().hash_one(0));
        let mut runs = lock(&self.0);
        if runs.len() == MOST_RUNS {
            runs.pop_front();
        }
        runs.push_back((id.clone(), Arc::new(Mutex::new(run))));
        id
    }

    fn find(&self, wanted: &str) -> Result<SharedRun, Refusal> {
        let mut runs = lock(&self.0);
        let place = runs.iter().position(|(id, _)| id == wanted);
        let gone = || {
            Refusal(
                StatusCode::NOT_FOUND,
                Error::new("the lab no longer has this run; press Run"),
            )
        };
        let (id, run) = place
            .and_then(|place| runs.remove(place))
            .ok_or_else(gone)?;
        runs.push_back((id, run.clone()));
        Ok(run)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(StatusCode::UNPROCESSABLE_ENTITY, error)
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.0, Json(Problem::from(self.1))).into_response()
    }
}
