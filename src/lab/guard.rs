//! Keeps other sites out. Any page that the user has open can send requests to loopback, and a
//! name of its own that resolves there would make it the lab's equal.

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};

const LOOPBACK_NAMES: [&str; 2] = ["127.0.0.1", "localhost"];
const HTTP_PORT: u16 = 80;
/// The views give sizes in `style` attributes. Scripts come only from the lab's own files.
const POLICY: &str = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; \
                      base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub fn around(site: Router, port: u16) -> Router {
    site.layer(middleware::from_fn_with_state(port, admit))
}

async fn admit(State(port): State<u16>, request: Request, next: Next) -> Response {
    if !is_own(request.headers(), request.uri().path(), port) {
        let refusal = format!("the lab answers only its own page, at http://127.0.0.1:{port}/\n");
        return (StatusCode::FORBIDDEN, refusal).into_response();
    }
    let mut response = next.run(request).await;
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        let value = HeaderValue::from_static(value);
        response.headers_mut().insert(name, value);
    }
    response
}

fn is_own(headers: &HeaderMap, path: &str, port: u16) -> bool {
    let text = |name: &str| {
        headers
            .get(name)
            .map(|value| value.to_str().unwrap_or_default())
    };
    let host = text("host").unwrap_or_default().to_ascii_lowercase();
    let is_lab =
        |name: &&str| host == format!("{name}:{port}") || port == HTTP_PORT && host == *name;
    // A link from elsewhere, as in a course's page, may open the lab, and nothing more.
    let is_own_page =
        path == "/" || matches!(text("sec-fetch-site"), None | Some("same-origin" | "none"));
    LOOPBACK_NAMES.iter().any(is_lab)
        && text("origin").is_none_or(|origin| origin == format!("http://{host}"))
        && is_own_page
}
