package org.hms.dsl.scoping;

import org.eclipse.xtext.diagnostics.DiagnosticMessage;
import org.eclipse.xtext.linking.ILinkingDiagnosticMessageProvider;
import org.jspecify.annotations.Nullable;

/** Leaves unresolved names to the validator, which lists the choices and does not blame clusters for a lost platform. */
public class SilentLinking implements ILinkingDiagnosticMessageProvider {
    @Override
    public @Nullable DiagnosticMessage getUnresolvedProxyMessage(ILinkingDiagnosticContext context) {
        return null;
    }
}
