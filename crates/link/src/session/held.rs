//! Takes a copy of what a board holds, and gives it back after a restart, without a session.

use std::sync::Arc;

use super::board::ConnectedBoard;
use super::{Contents, Options};
use crate::client::Conversation;
use crate::{Client, Error};

impl Contents {
    /// What the board holds now. A trial that a program left behind stays a trial.
    pub(crate) async fn read(conversation: Conversation) -> Result<Self, Error> {
        let board = ConnectedBoard::read(conversation, Arc::default()).await?;
        Ok(Self {
            is_trial: Client(board.conversation).has_abandoned_trial(),
            ..board.held
        })
    }

    /// Makes the board hold this, and saves nothing.
    pub(crate) async fn give_to(&self, conversation: Conversation) -> Result<Conversation, Error> {
        let mut board = ConnectedBoard::read(conversation, Arc::default()).await?;
        for order in board.held.orders_to(self, false, false) {
            board.carry_out(&order, &Options::default()).await?;
        }
        Ok(board.conversation)
    }
}
