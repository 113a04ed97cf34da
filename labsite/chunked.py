"""Taking a request whose body comes in chunks, with no length given.

Django reads as many bytes as Content-Length says, so it takes such a body for an empty one. waitress gathers the
chunks and counts them itself. This does the same for gunicorn, and for any other server that does not.
"""

import json
from collections.abc import Iterable
from tempfile import SpooledTemporaryFile
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from core.web.api.errors import error_body
from core.web.middleware import LARGEST_REQUEST

PIECE = 64 * 1024  # bytes
MOST_IN_MEMORY = 512 * 1024  # bytes


def with_chunks_gathered(application: WSGIApplication) -> WSGIApplication:
    def gathering(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if not _is_chunked(environ):
            return application(environ, start_response)
        with SpooledTemporaryFile(MOST_IN_MEMORY) as body:
            # Reading stops once past the limit, and the application then refuses the body for its length.
            while body.tell() <= LARGEST_REQUEST:
                try:
                    piece = environ["wsgi.input"].read(PIECE)
                except Exception:  # Each server has errors of its own for a broken body.
                    return _refuse_broken(start_response)
                if not piece:
                    break
                body.write(piece)
            environ["CONTENT_LENGTH"] = str(body.tell())
            environ["wsgi.input"] = body
            del environ["HTTP_TRANSFER_ENCODING"]
            body.seek(0)
            return application(environ, start_response)

    return gathering


def _is_chunked(environ: WSGIEnvironment) -> bool:
    """A server sets `wsgi.input_terminated` when it decodes the chunks, so that reading to the end is safe."""
    encoding = environ.get("HTTP_TRANSFER_ENCODING", "").lower()
    return "chunked" in encoding and bool(environ.get("wsgi.input_terminated"))


def _refuse_broken(start_response: StartResponse) -> list[bytes]:
    message = "The body was cut short, or its chunks were malformed. Nothing was changed."
    reply = json.dumps(error_body("invalid", message)).encode()
    start_response("400 Bad Request", [("Content-Type", "application/json"), ("Content-Length", str(len(reply)))])
    return [reply]
