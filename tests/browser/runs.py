"""Streamlit's runs of the script, followed on the page's socket.

The page itself looks idle between a click and the start of the run that answers it.
"""

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class Runs:
    """Counts the runs that the page has asked for, and how many of those the server has answered."""

    def __init__(self, socket):
        self.asked = self.answered = self._answering = 0
        self._socket = socket
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)

    def wait(self, more_than=0):
        while self.answered < self.asked or self.answered <= more_than:
            self._socket.wait_for_event("framereceived")

    def _sent(self, frame):
        message = BackMsg.FromString(frame)
        self.asked += message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            self._answering = self.asked
        if (
            message.HasField("script_finished")
            and message.script_finished != message.FINISHED_EARLY_FOR_RERUN
        ):
            self.answered = self._answering
