"""Reading a posted form, which is how a file of analyses arrives. It is kept in memory only."""

import base64
from typing import Any

from datasette.utils.asgi import BadRequest
from python_multipart import create_form_parser
from python_multipart.exceptions import FormParserError

MOST_FILE_BYTES = 5_000_000
TOO_LARGE = f"The file is over {MOST_FILE_BYTES / 1e6:g} MB. Split it, or use `brinedb calc --analysis`."
# A form may hold a new file, and the last one in base 64.
_MOST_FORM_BYTES = 3 * MOST_FILE_BYTES
_MOST_FIELDS = 100


async def posted_fields(request: Any) -> dict[str, str]:
    """A chosen file becomes the fields that a page carries it in: `file_name` and `file_data`."""
    body, more = bytearray(), True
    while more:
        message = await request.receive()
        # The rest is read and dropped, since a browser shows no reply until it has sent all.
        body += message.get("body", b"") if len(body) <= _MOST_FORM_BYTES else b""
        more = message.get("more_body", False)
    if len(body) > _MOST_FORM_BYTES:
        raise BadRequest(TOO_LARGE)
    fields: dict[str, str] = {}
    upload: dict[str, str] = {}

    def on_field(field: Any) -> None:
        if len(fields) >= _MOST_FIELDS:
            raise BadRequest("The form has too many fields.")
        fields[field.field_name.decode(errors="replace")] = (field.value or b"").decode(errors="replace")

    def on_file(file: Any) -> None:
        if file.file_name:
            upload["file_name"] = file.file_name.decode(errors="replace")[-120:]
            upload["file_data"] = base64.b64encode(file.file_object.getvalue()).decode()

    try:
        headers = {"Content-Type": request.headers.get("content-type", "").encode("latin-1")}
        parser = create_form_parser(headers, on_field, on_file, {"MAX_MEMORY_FILE_SIZE": _MOST_FORM_BYTES})
        parser.write(bytes(body))
        parser.finalize()
    except (FormParserError, ValueError):
        raise BadRequest("The form can't be read. Send it as multipart/form-data.") from None
    return fields | upload
