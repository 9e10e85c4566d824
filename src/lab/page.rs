//! The page and what it loads. None of it is read from the host.

use axum::Router;
use axum::http::header::CONTENT_TYPE;
use axum::routing::get;
use include_dir::{Dir, include_dir};

use crate::html;

static PAGE: Dir = include_dir!("$CARGO_MANIFEST_DIR/lab/page");
const STYLE_SHEET: &str = "text/css; charset=utf-8";

pub fn files() -> Router {
    let views = get(async || ([(CONTENT_TYPE, STYLE_SHEET)], html::view_style()));
    let mut router = Router::new().route("/views.css", views);
    for file in PAGE.files() {
        let name = file.path().to_string_lossy();
        let kind = match name.rsplit('.').next() {
            Some("html") => "text/html; charset=utf-8",
            Some("css") => STYLE_SHEET,
            Some("svg") => "image/svg+xml",
            _ => "text/javascript; charset=utf-8",
        };
        let route = format!("/{}", name.trim_end_matches("index.html"));
        router = router.route(&route, get(([(CONTENT_TYPE, kind)], file.contents())));
    }
    router
}
