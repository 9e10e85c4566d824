//! `simrun lab`: the console, the debugger and the report in a browser.
//!
//! | Module | Job |
//! |---|---|
//! | `guard` | who may ask, and what a page may load |
//! | `page` | the files of `lab/page`, built into the binary |
//! | `routes` | the requests that the page makes |
//! | `submission` | a deck and its settings, kept away from the host's files |
//! | `run`, `state` | a run that moves when it is asked to, and what is shown of it |

mod guard;
mod page;
mod routes;
mod run;
mod state;
mod submission;

use std::io;
use std::net::Ipv4Addr;

use clap::Args;
use tokio::net::TcpListener;

use crate::Error;
use crate::command::print;

const USUAL_PORT: u16 = 5500;
/// As much as a main thread has, since the translators recurse.
const STACK_BYTES: usize = 8 << 20;
const MOST_REQUESTS_AT_WORK: usize = 4;

#[derive(Args)]
pub struct Lab {
    /// The port on loopback; 0 takes any that is free [default: 5500, or any if that is taken]
    #[arg(short, long, value_name = "N")]
    port: Option<u16>,
}

impl Lab {
    /// Serves until the process is ended.
    pub fn serve(&self) -> Result<(), Error> {
        let failed = |error: io::Error| Error::new(format!("cannot serve the lab: {error}"));
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .max_blocking_threads(MOST_REQUESTS_AT_WORK)
            .thread_stack_size(STACK_BYTES)
            .build()
            .map_err(failed)?;
        runtime.block_on(async {
            let listener = self.listen().await?;
            let address = listener.local_addr().map_err(failed)?;
            print(format!(
                "The lab is at http://{address}/ until you press Ctrl-C.\n"
            ))?;
            let site = guard::around(routes::all().merge(page::files()), address.port());
            axum::serve(listener, site).await.map_err(failed)
        })
    }

    async fn listen(&self) -> Result<TcpListener, Error> {
        let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let port = self.port.unwrap_or(USUAL_PORT);
        let bound = match bind(port).await {
            Err(_) if self.port.is_none() => bind(0).await,
            bound => bound,
        };
        bound.map_err(|error| {
            Error::new(format!(
                "cannot listen on port {port}: {error}; --port 0 takes a free one"
            ))
        })
    }
}
