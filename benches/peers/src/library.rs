//! The interface behind which each library is timed.

use std::hint::black_box;

use crate::race::{Contestant, Sink};

/// What is timed.
#[derive(Clone, Copy)]
pub enum Task<'a> {
    Keyed(&'a [u8]),
    NewKey(&'a [u8]),
    Verify(&'a [u8], &'a [u8]),
    /// One update for each part.
    Streamed(&'a [&'a [u8]]),
    /// `Keyed` for each message in turn.
    Loop(&'a [&'a [u8]]),
}

pub const SECRET: &[u8; 32] = b"a key of exactly thirty-two byte";

/// A library that holds [`SECRET`], ready for use.
pub trait Library: Sized + 'static {
    const NAME: &'static str;

    fn keyed(&mut self, data: &[u8], sink: &mut Sink);
    fn new_key(&mut self, secret: &[u8], data: &[u8], sink: &mut Sink);
    fn verify(&mut self, data: &[u8], tag: &[u8]) -> bool;
    fn streamed(&mut self, parts: &[&[u8]], sink: &mut Sink);

    fn enter(mut self, task: Task<'_>) -> Contestant<'_> {
        let name = Self::NAME;
        match task {
            Task::Keyed(data) => {
                Contestant::new(name, move |sink| self.keyed(black_box(data), sink))
            }
            Task::NewKey(data) => Contestant::new(name, move |sink| {
                self.new_key(black_box(&SECRET[..]), black_box(data), sink)
            }),
            Task::Verify(data, tag) => Contestant::new(name, move |sink| {
                assert!(self.verify(black_box(data), black_box(tag)));
                sink.put(tag);
            }),
            Task::Streamed(parts) => {
                Contestant::new(name, move |sink| self.streamed(black_box(parts), sink))
            }
            Task::Loop(messages) => Contestant::new(name, move |sink| {
                black_box(messages).iter().for_each(|message| self.keyed(message, sink));
            }),
        }
    }
}
