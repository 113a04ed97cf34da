from labsite.cli import Failure
from labsite.commands.opening import choose_demo_lab, open_lab
from labsite.commands.serve import address_for_people, listen, proxy_advice, serve
from labsite.data_folder import DEMO_PASSWORD, lab_folder, secret


def run(port: int) -> int:
    choose_demo_lab()
    listener = listen("127.0.0.1", port)
    try:
        password = secret(lab_folder() / DEMO_PASSWORD, 12)
    except OSError as fault:
        raise Failure(f"{lab_folder()} cannot be written: {fault.strerror}.") from None
    open_lab(create=True)

    from core.models import User
    from labsite.demo import build_demo_lab

    if not User.objects.exists():
        print("Building the demo lab…", flush=True)
        build_demo_lab(password)
    return serve(
        listener,
        [
            f"The demo lab is at {address_for_people(listener)}",
            *proxy_advice(listener),
            f"  Users:    {', '.join(User.objects.order_by('id').values_list('username', flat=True))}",
            f"  Password: {password}",
            f"Its data is in {lab_folder()}. Delete that folder to start afresh.",
        ],
    )
