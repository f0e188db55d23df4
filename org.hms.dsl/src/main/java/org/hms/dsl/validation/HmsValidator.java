package org.hms.dsl.validation;

import com.google.inject.Inject;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.eclipse.core.runtime.OperationCanceledException;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.util.CancelIndicator;
import org.eclipse.xtext.validation.CancelableDiagnostician;
import org.eclipse.xtext.validation.Check;
import org.eclipse.xtext.validation.CheckType;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.hms.Model;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Overrides;
import org.hms.dsl.scoping.HmsScopeProvider;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Specification;

/** Hands the checks' findings to Xtext. Sanity is a fast check; feasibility is a normal one, and can be cancelled. */
public class HmsValidator extends AbstractHmsValidator {
    @Inject
    private HmsScopeProvider scopes;

    @Check(CheckType.FAST)
    public void checkSanity(Model model) {
        report(model, sanity(model).findings((HmsResource) model.eResource()));
    }

    @Check(CheckType.NORMAL)
    public void checkFeasibility(Model model) {
        Monitor monitor =
                getContext().get(CancelableDiagnostician.CANCEL_INDICATOR) instanceof CancelIndicator indicator
                        ? indicator::isCanceled
                        : Monitor.NONE;
        Sanity sanity = sanity(model);
        try {
            for (Entry declaration : sanity.declarations((HmsResource) model.eResource(), Keyword.SYSTEM)) {
                sanity.system(declaration)
                        .ifPresent(system -> report(
                                model, Feasibility.findings(declaration, system.system(), verdict(system, monitor))));
            }
        } catch (CancellationException e) {
            throw new OperationCanceledException(e.getMessage());
        }
    }

    private Sanity sanity(Model model) {
        return new Sanity(scopes.filesWith(model.eResource()), Overrides.NONE);
    }

    /** A build fails on an infeasible system, so its message is worth the longer search for remedies. */
    private static Analysis verdict(Specification system, Monitor monitor) {
        Analysis quick = Feasibility.decide(system, monitor);
        return quick.verdict() == Analysis.Verdict.INFEASIBLE ? Feasibility.settle(system, monitor) : quick;
    }

    private void report(EObject source, List<Finding> findings) {
        for (Finding finding : findings) {
            int offset = finding.region().offset();
            int length = finding.region().length();
            if (finding.isError()) {
                acceptError(finding.fullMessage(), source, offset, length, finding.code(), finding.issueData());
            } else {
                acceptWarning(finding.fullMessage(), source, offset, length, finding.code(), finding.issueData());
            }
        }
    }
}
