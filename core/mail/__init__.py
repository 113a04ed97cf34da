"""Mail: writing its headers, handing it to the server, and the thread that does so."""
