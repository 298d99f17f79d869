SCORES = [f"{OUT}/{name}.csv" for name in ("scorecard", "claims", "errata")]
PROSE = [*project_files("report/chapters/*", "report/templates/*"), *RUN.declarations()]
REPORT = [f"{OUT}/{name}" for name in ("report/index.html", "report/report.tex", "manifest.json")]
REPORT.append(f"{OUT}/summary.txt")
PAPER_SUMMARY = {"quick": RUN.config["quick"], "changed": changed_settings(RUN.config)}
EVERYTHING = [*REPORT, *SCORES, *RUN.files(), *RUN.vector_figures(), f"{OUT}/workflow.svg"]
if tex_is_ready():
    EVERYTHING.append(f"{OUT}/report/report.pdf")


rule score:
    input:
        PRINTED,
        [RUN.findings(paper) for paper in RUN.papers],
        RUN.files(kind="tables"),
    output:
        SCORES,
    params:
        **step("report.scorecard:score"),
    shell:
        STEP


rule config_snapshot:
    output:
        f"{OUT}/config.json",
    params:
        **step("pipeline.snapshot:config_snapshot", **RUN.snapshot()),
    shell:
        STEP


rule workflow_diagram:
    output:
        f"{OUT}/workflow.svg",
        f"{OUT}/workflow.pdf",
    params:
        **step("report.diagram:workflow", papers=RUN.outline()),
        names=[paper.name for paper in RUN.papers.values()],
    shell:
        STEP


if RUN.edition == "paper":

    rule score_paper:
        input:
            PRINTED,
            lambda wildcards: RUN.findings(wildcards.paper),
            lambda wildcards: RUN.files(f"{wildcards.paper}."),
        output:
            f"{OUT}/{{paper}}/summary.txt",
        params:
            **step("report.scorecard:score_paper", **PAPER_SUMMARY),
            name=lambda wildcards: RUN.papers[wildcards.paper].name,
        shell:
            STEP

    rule report:
        input:
            SCORES,
            RUN.files(),
            RUN.vector_figures(),
            rules.config_snapshot.output,
            rules.workflow_diagram.output,
            PROSE,
        output:
            REPORT,
        params:
            **step("report.build:report", folder=OUT),
        shell:
            STEP

else:

    rule paper_to_date:
        input:
            lambda wildcards: RUN.answers(wildcards.paper),
            lambda wildcards: RUN.files(f"{wildcards.paper}."),
        output:
            f"{OUT}/{{paper}}/summary.txt",
        params:
            **step("report.updated.console:paper_summary", **PAPER_SUMMARY),
        shell:
            STEP

    rule report:
        input:
            SCORES,
            RUN.answers(),
            RUN.files(),
            RUN.vector_figures(),
            rules.config_snapshot.output,
            PROSE,
        output:
            REPORT,
            f"{OUT}/report/exhibits.html",
        params:
            **step("report.updated.build:report", folder=OUT),
        shell:
            STEP


rule report_pdf:
    input:
        f"{OUT}/report/report.tex",
        # The same report.tex can include a figure that has changed.
        f"{OUT}/manifest.json",
    output:
        f"{OUT}/report/report.pdf",
    params:
        **step("pipeline.tex:compile_pdf"),
    shell:
        STEP
