"""fit_illustrations"""

from workflow.fitting import fit
from workflow.illustrations import METHODS, REPLICATE, SCENARIOS, illustration_study, model_file
from workflow.study import Study

study = Study.of_this_job()
for scenario in SCENARIOS:
    for method in METHODS:
        fitted = fit(illustration_study(study), scenario, REPLICATE, method)
        fitted.model.model.save(model_file(study, scenario, method))
