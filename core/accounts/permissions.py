"""What each role may do."""

from dataclasses import dataclass

from core.models import Role, User
from core.records.refusals import Forbidden


@dataclass(frozen=True)
class Permission:
    roles: tuple[Role, ...]
    holders: str

    def held_by(self, user: User) -> bool:
        return user.is_active and user.role in self.roles

    def require(self, user: User) -> None:
        if not self.held_by(user):
            raise Forbidden(
                f"Only {self.holders} can do this, and you are a {user.role}. A manager can change your role."
            )


READ = Permission((Role.TECHNICIAN, Role.SUPERVISOR, Role.MANAGER, Role.VIEWER), "the lab's own people")
RECORD = Permission((Role.TECHNICIAN, Role.SUPERVISOR, Role.MANAGER), "a technician, supervisor or manager")
REVIEW = Permission((Role.SUPERVISOR, Role.MANAGER), "a supervisor or manager")
MANAGE = Permission((Role.MANAGER,), "a manager")
