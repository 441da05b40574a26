"""What a roster's heading says that its column holds.

A heading counts only if the whole of it is known. So "Student name" and "E-mail" are the
student's own, and "Partner's name" and "Tutor e-mail" are not.
"""

import re
from enum import Enum

from lecturelib.course.grade.tables._names import words


class Holds(Enum):
    """Each pattern is matched with the heading's words run together, without accents."""

    FIRST_NAME = (
        "first(names?)?|givennames?|forenames?|vorname|prenom|voornaam|nombre|nome|fornamn|fornavn"
    )
    LAST_NAME = (
        "last(name)?|surname|familyname|nachname|familienname|nomdefamille|achternaam|"
        "apellidos?|cognome|sobrenome|efternamn|efternavn|etternavn"
    )
    NAME = (
        "(full|sortable|display)?name|student|learner|pupil|participant|lastnamefirstname|"
        "firstnamelastname|vollstandigername|nom(complet)?|etudiant|(volledige)?naam|"
        "nombrecompleto|nomecompleto|estudiante|alumno|namn|navn"
    )
    ID = (
        "(sis)?(user|login|net|orgdefined|integration|candidate|github|registration|roster)?"
        "(id|idnumber|identifier|number|no|nr)|sid|uid|(github)?(user(name)?|login|handle)|github|"
        "e?mail(address|adresse|adres)?|matrikel(nummer|nr)|matricul[ae]|nummer|benutzername|"
        "anmeldename|gebruikersnaam|identifiant|nomdutilisateur|courriel|nombredeusuario|"
        "correo(electronico)?"
    )
    TEAM = "(group|team)(name)?|gruppe|groupe|equipe|groep|grupo|equipo|gruppo|grupp|grupa"


def holds(heading: str) -> Holds | None:
    """None for a column about anything or anyone else."""
    text = "".join(words(heading))
    return next((kind for kind in Holds if re.fullmatch(f"(students?)?({kind.value})", text)), None)
