from core.lab.services import edit_lab
from core.models import Lab
from labsite.first_steps import first_steps
from samples.models import Client, Project
from tests_app.offered import offers


def usual_proctor(project):
    return next(offer.usual.id for offer in offers(project) if offer.usual.name == "Standard Proctor")


def test_a_project_inherits_the_labs_edition_unless_it_has_its_own(lab):
    assert usual_proctor(lab.project) == "d698-00a"
    api = lab.api(lab.manager)
    version = api.get("/api/v1/lab/")["ETag"]
    api.patch("/api/v1/lab/", {"usual_editions": ["d698-12"]}, format="json", headers={"If-Match": version})
    assert usual_proctor(lab.project) == usual_proctor(None) == "d698-12"
    assert usual_proctor(Project(editions=["d698-00a"])) == "d698-00a"
    edit_lab(lab.manager, Lab.get().version, withheld_methods=["d698-12"])
    assert usual_proctor(lab.project) == "d698-00a"


def test_the_next_step_is_the_first_form_that_this_person_can_fill_in(lab):
    assert lab.browser(lab.manager).get("/first-steps/next/").url == "/first-steps/lab/"
    browser = lab.browser(lab.tech)
    assert browser.get("/first-steps/next/").url.startswith("/equipment/new/several/")
    assert lab.mold
    assert browser.get("/first-steps/next/").url == "/first-steps/project/"
    assert [step.address for step in first_steps(lab.tech) if step.optional] == ["/containers/new/"]


def test_a_client_that_exists_is_not_added_again(lab):
    client = lab.project.client
    sent = lab.browser(lab.tech).post("/first-steps/project/", {"client_name": "county roads", "name": "Bridge"})
    assert sent.url == f"/samples/new/several/?project={client.projects.get(name='Bridge').pk}"
    assert Client.objects.count() == 1
