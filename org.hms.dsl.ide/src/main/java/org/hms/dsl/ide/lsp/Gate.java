package org.hms.dsl.ide.lsp;

import java.util.Objects;
import org.eclipse.lsp4j.jsonrpc.MessageConsumer;
import org.eclipse.lsp4j.jsonrpc.RemoteEndpoint;
import org.eclipse.lsp4j.jsonrpc.messages.Message;
import org.eclipse.lsp4j.jsonrpc.messages.NotificationMessage;
import org.eclipse.lsp4j.jsonrpc.messages.RequestMessage;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseMessage;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the protocol's order. Before {@code initialize} and after {@code shutdown}, a request gets an error, and any
 * notification but {@code exit} is dropped.
 */
final class Gate {
    private enum State {
        NEW,
        RUNNING,
        SHUT_DOWN
    }

    private State state = State.NEW;
    private @Nullable MessageConsumer toClient;

    /** The launcher offers both directions, the outgoing one first. */
    MessageConsumer wrap(MessageConsumer next) {
        if (next instanceof RemoteEndpoint) {
            return message -> {
                if (admits(message)) {
                    next.consume(message);
                }
            };
        }
        toClient = next;
        return next;
    }

    private boolean admits(Message message) {
        if (message instanceof NotificationMessage notification) {
            return state == State.RUNNING || "exit".equals(notification.getMethod());
        }
        if (!(message instanceof RequestMessage request)) {
            return true;
        }
        boolean initializes = "initialize".equals(request.getMethod());
        if (state == State.NEW && !initializes) {
            return refuse(request, ResponseErrorCode.ServerNotInitialized, "Send 'initialize' first.");
        }
        if (state == State.SHUT_DOWN) {
            return refuse(request, ResponseErrorCode.InvalidRequest, "The server is shut down. Send 'exit'.");
        }
        if (state == State.RUNNING && initializes) {
            return refuse(request, ResponseErrorCode.InvalidRequest, "The server is initialized already.");
        }
        state = "shutdown".equals(request.getMethod()) ? State.SHUT_DOWN : State.RUNNING;
        return true;
    }

    private boolean refuse(RequestMessage request, ResponseErrorCode code, String reason) {
        ResponseMessage response = new ResponseMessage();
        response.setRawId(request.getRawId());
        response.setError(new ResponseError(code, reason, null));
        Objects.requireNonNull(toClient).consume(response);
        return false;
    }
}
